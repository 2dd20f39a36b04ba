<resources>
    <string name="tier">Paid</string>
</resources>
