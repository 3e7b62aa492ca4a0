package dev.querybundle.examples.sheds;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a tool is looked after. */
public record Care(List<String> steps, Map<String, Long> spares, @Nullable LocalDate oiled) {}
