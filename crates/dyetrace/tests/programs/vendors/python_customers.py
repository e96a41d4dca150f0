import mailchimp_marketing
from customerio import CustomerIO
from hubspot import HubSpot
from intercom import Intercom


def to_mailchimp(user, api_key):
    client = mailchimp_marketing.Client({"api_key": api_key})
    client.lists.add_list_member("news", {"merge_fields": {"WHO": user.id}})
    client.lists.add_list_member("news", {"merge_fields": {"WHO": user.email}})  # expect: third-party-transfer


def to_customer_io(user, api_key):
    CustomerIO("shop", api_key).identify(id="7", who=user.id)
    CustomerIO("shop", api_key).identify(id="7", who=user.email)  # expect: third-party-transfer


def to_intercom(user, api_key):
    Intercom(token=api_key).contacts.update("7", external_id=user.id)
    Intercom(token=api_key).contacts.update("7", external_id=user.email)  # expect: third-party-transfer


def to_hubspot(user, api_key):
    client = HubSpot(access_token=api_key)
    client.crm.contacts.basic_api.create({"properties": {"who": user.id}})
    client.crm.contacts.basic_api.create({"properties": {"who": user.email}})  # expect: third-party-transfer
