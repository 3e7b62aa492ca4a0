package com.example.shop

data class Member(val name: String, val email: String?, val settings: Settings?)

data class Settings(val theme: String, val fontSize: Int?, val tags: List<String>)
