<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.acme.sdk">
    <uses-sdk android:minSdkVersion="24" />
    <uses-permission android:name="android.permission.INTERNET" />
    <application>
        <activity android:name=".ReportActivity" android:exported="false" android:label="@string/app_name" />
    </application>
</manifest>
