plugins {
    application
}

repositories {
    mavenLocal()
    mavenCentral()
}

dependencies {
    implementation("dev.querybundle:querybundle-runtime:0.1.0-SNAPSHOT")
    annotationProcessor("dev.querybundle:querybundle-processor:0.1.0-SNAPSHOT")
    runtimeOnly("org.xerial:sqlite-jdbc:3.54.1.0")
}

// Compiles again when only the JSON or SQL has changed.
tasks.compileJava { inputs.files("src/main/resources/db") }

application {
    mainClass = "com.example.shop.Main"
    applicationDefaultJvmArgs = listOf("--enable-native-access=ALL-UNNAMED")
}
