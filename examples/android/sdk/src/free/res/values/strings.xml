<resources>
    <string name="tier">Free</string>
</resources>
