<resources>
    <string name="chart_empty">Keine Daten</string>
</resources>
