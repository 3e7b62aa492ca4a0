package dev.querybundle.processor.write;

/** A generated file: the class's qualified name and its text, which is plain ASCII. */
public record JavaSource(String className, String text) {}
