<resources>
    <string name="badge">New</string>
</resources>
