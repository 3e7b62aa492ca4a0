package dev.querybundle.examples.accounts;

/** How an account looks. */
public record Theme(String colour, int size) {}
