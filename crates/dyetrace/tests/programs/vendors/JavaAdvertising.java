import com.facebook.ads.sdk.serverside.UserData;

class JavaAdvertising {
    void toMeta(String id, String email) throws Exception {
        new UserData().clientIpAddress("").externalId(id);
        new UserData().clientIpAddress("").externalId(email); // expect: third-party-transfer
    }
}
