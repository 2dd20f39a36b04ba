<manifest package="com.example.sdk"/>
