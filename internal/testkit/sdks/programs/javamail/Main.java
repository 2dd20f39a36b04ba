package com.acme.sdk;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Properties;
import javax.mail.Multipart;
import javax.mail.Session;
import javax.mail.internet.MimeBodyPart;
import javax.mail.internet.MimeMessage;
import javax.mail.internet.MimeMultipart;

/** Finds JavaMail's providers, and writes and reads a message through its content handlers. It connects to nothing. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Session session = Session.getInstance(new Properties());
        System.out.println(session.getTransport("smtp").getClass().getSimpleName());
        for (String protocol : new String[] {"imap", "imaps", "pop3"}) {
            System.out.println(session.getStore(protocol).getClass().getSimpleName());
        }

        MimeBodyPart part = new MimeBodyPart();
        part.setContent("<p>hello</p>", "text/html");
        MimeMessage message = new MimeMessage(session) {
            @Override
            protected void updateMessageID() {
                // The default asks for the name of the host.
            }
        };
        message.setContent(new MimeMultipart(part));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        message.writeTo(bytes);
        Multipart read = (Multipart) new MimeMessage(session, new ByteArrayInputStream(bytes.toByteArray())).getContent();
        System.out.println(read.getBodyPart(0).getContent());
    }
}
