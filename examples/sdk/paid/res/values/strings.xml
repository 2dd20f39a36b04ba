<resources>
    <string name="app_name">Acme SDK Pro</string>
</resources>
