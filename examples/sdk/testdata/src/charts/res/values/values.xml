<resources>
    <string name="app_name">Charts</string>
    <string name="chart_empty">No data</string>
    <declare-styleable name="ChartView">
        <attr name="barColor" format="color" />
    </declare-styleable>
</resources>
