// Takes both Kotlin plugins from Maven Central, so that the build needs no other repository.
pluginManagement {
    repositories { mavenCentral() }
    resolutionStrategy.eachPlugin {
        if (requested.id.namespace == "org.jetbrains.kotlin") {
            useModule("org.jetbrains.kotlin:kotlin-gradle-plugin:${requested.version}")
        }
    }
}

rootProject.name = "kotlin-shop"
