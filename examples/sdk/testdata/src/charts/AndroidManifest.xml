<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="org.example.charts">
    <uses-sdk android:minSdkVersion="21" />
    <uses-permission android:name="android.permission.VIBRATE" />
</manifest>
