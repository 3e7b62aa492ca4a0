plugins {
    kotlin("jvm") version "2.4.10"
    kotlin("kapt") version "2.4.10"
    application
}

repositories {
    mavenLocal()
    mavenCentral()
}

dependencies {
    implementation("dev.querybundle:querybundle-runtime:0.1.0-SNAPSHOT")
    kapt("dev.querybundle:querybundle-processor:0.1.0-SNAPSHOT")
    runtimeOnly("org.xerial:sqlite-jdbc:3.54.1.0")
}

// Runs kapt again when only the JSON or SQL has changed.
tasks.matching { it.name == "kaptKotlin" }.configureEach { inputs.files("src/main/resources/db") }

application {
    mainClass = "com.example.shop.MainKt"
    applicationDefaultJvmArgs = listOf("--enable-native-access=ALL-UNNAMED")
}
