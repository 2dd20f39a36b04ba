package com.acme.sdk;

import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Writes and reads a DNS message. It looks nothing up. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        Message message = new Message(1);
        Name name = Name.fromString("sdk.invalid.");
        message.addRecord(Record.fromString(name, Type.MX, DClass.IN, 60, "10 mail", name), Section.ANSWER);
        System.out.println(new Message(message.toWire()).getSection(Section.ANSWER));
    }
}
