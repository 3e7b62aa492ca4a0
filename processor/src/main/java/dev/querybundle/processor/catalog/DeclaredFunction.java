package dev.querybundle.processor.catalog;

import dev.querybundle.spi.Kind;
import java.util.List;

/** A function that the application adds to its SQLite connections, as the bundle declares it. */
public record DeclaredFunction(
    String name, List<Kind> arguments, Kind result, boolean nullable, boolean aggregate) {}
