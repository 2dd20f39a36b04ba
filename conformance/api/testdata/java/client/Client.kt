class Fancy : sdk.Button() {
    override fun label() = "fancy " + super.label()
}

fun main() = println("${sdk.Button().label()} ${Fancy().label()} ${sdk.Sdk().inherited()} ${sdk.Sdk.VERSION}")
