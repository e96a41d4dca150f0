import com.google.firebase.messaging.FirebaseMessaging;
import com.mailgun.api.v3.MailgunMessagesApi;
import com.postmarkapp.postmark.Postmark;
import com.pusher.rest.Pusher;
import com.resend.Resend;
import com.resend.services.emails.model.CreateEmailOptions;
import com.sendgrid.Request;
import com.sendgrid.SendGrid;
import com.sendgrid.helpers.mail.Mail;
import com.sendgrid.helpers.mail.objects.Email;
import com.slack.api.Slack;
import com.slack.api.methods.request.chat.ChatPostMessageRequest;
import com.twilio.Twilio;
import com.twilio.rest.api.v2010.account.Message;
import com.twilio.type.PhoneNumber;
import java.util.Map;

class JavaMessaging {
    void toTwilio(String id, String email, String apiKey) throws Exception {
        Twilio.init("shop", apiKey);
        Message.creator(new PhoneNumber("1"), new PhoneNumber("2"), id).create();
        Message.creator(new PhoneNumber("1"), new PhoneNumber("2"), email).create(); // expect: third-party-transfer
    }

    void toSendgrid(String id, String email, String apiKey) throws Exception {
        SendGrid client = new SendGrid(apiKey);
        Request request = new Request();
        request.setBody(new Mail(null, "Hello", new Email(id), null).build());
        client.api(request);
        request.setBody(new Mail(null, "Hello", new Email(email), null).build());
        client.api(request); // expect: third-party-transfer
    }

    void toMailgun(MailgunMessagesApi api, String id, String email) throws Exception {
        api.sendMessage("shop.example", com.mailgun.model.message.Message.builder().to(id).subject("Hello").build());
        api.sendMessage("shop.example", com.mailgun.model.message.Message.builder().to(email).subject("Hello").build()); // expect: third-party-transfer
    }

    void toPostmark(String id, String email, String apiKey) throws Exception {
        var client = Postmark.getApiClient(apiKey);
        client.deliverMessage(new com.postmarkapp.postmark.client.data.model.message.Message("Shop", id, "Hello", ""));
        client.deliverMessage(new com.postmarkapp.postmark.client.data.model.message.Message("Shop", email, "Hello", "")); // expect: third-party-transfer
    }

    void toResend(String id, String email, String apiKey) throws Exception {
        Resend resend = new Resend(apiKey);
        resend.emails().send(CreateEmailOptions.builder().to(id).build());
        resend.emails().send(CreateEmailOptions.builder().to(email).build()); // expect: third-party-transfer
    }

    void toSlack(String id, String email, String apiKey) throws Exception {
        var methods = Slack.getInstance().methods();
        methods.chatPostMessage(ChatPostMessageRequest.builder().token(apiKey).text(id).build());
        methods.chatPostMessage(ChatPostMessageRequest.builder().token(apiKey).text(email).build()); // expect: third-party-transfer
        methods.chatPostMessage(request -> request.channel("sales").text(id));
        methods.chatPostMessage(request -> request.channel("sales").text(email)); // expect: third-party-transfer
    }

    void toFirebaseMessaging(String id, String email, String apiKey) throws Exception {
        FirebaseMessaging.getInstance().send(com.google.firebase.messaging.Message.builder().setToken(apiKey).putData("who", id).build());
        FirebaseMessaging.getInstance().send(com.google.firebase.messaging.Message.builder().setToken(apiKey).putData("who", email).build()); // expect: third-party-transfer
    }

    void toPusher(String id, String email, String apiKey) throws Exception {
        Pusher pusher = new Pusher("shop", "public", apiKey);
        pusher.trigger("sales", "paid", Map.of("who", id));
        pusher.trigger("sales", "paid", Map.of("who", email)); // expect: third-party-transfer
    }
}
