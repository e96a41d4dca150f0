from facebook_business.adobjects.serverside.user_data import UserData
from google.ads.googleads.client import GoogleAdsClient


def to_meta(user):
    UserData(external_id=user.id)
    UserData(external_id=user.email)  # expect: third-party-transfer


def to_google_ads(user):
    service = GoogleAdsClient.load_from_env().get_service("ConversionUploadService")
    service.upload_click_conversions(request={"conversions": [{"order_id": user.id}]})
    service.upload_click_conversions(request={"conversions": [{"order_id": user.email}]})  # expect: third-party-transfer
