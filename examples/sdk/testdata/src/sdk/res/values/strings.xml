<resources>
    <string name="app_name">Acme SDK</string>
</resources>
