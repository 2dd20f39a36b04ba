package com.acme.sdk;

import com.google.i18n.phonenumbers.PhoneNumberUtil;

/** Formats a number by metadata that lies in Java resources. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        PhoneNumberUtil util = PhoneNumberUtil.getInstance();
        System.out.println(util.format(util.getExampleNumber("CH"), PhoneNumberUtil.PhoneNumberFormat.INTERNATIONAL));
    }
}
