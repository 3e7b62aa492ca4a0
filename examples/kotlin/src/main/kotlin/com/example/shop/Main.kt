package com.example.shop

import dev.querybundle.Db
import kotlin.jvm.optionals.getOrNull

fun main() {
    Db.open("jdbc:sqlite::memory:").use { db ->
        Schema.migrate(db)

        val id = db.transaction { tx ->
            AddUser.one(tx, AddUser.Params("Bo", null, null))
            val settings = Settings("dark", null, listOf("new"))
            AddUser.one(tx, AddUser.Params("Ada", "ada@example.com", settings))
        }
        val user: GetUser.Row? = GetUser.optional(db, id).getOrNull()
        val emails: List<String?> = Emails.list(db)

        println(user)
        println(emails)
        Members.list(db).forEach(::println)
    }
}
