package dev.querybundle.examples.shop;

import org.jspecify.annotations.Nullable;

/** An application's own row. */
public record Contact(String name, @Nullable String email) {}
