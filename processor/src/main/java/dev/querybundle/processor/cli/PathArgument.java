package dev.querybundle.processor.cli;

import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Checks a flag's path. Messages repeat paths, and a URL in the place of one may hold a password.
 */
final class PathArgument implements ITypeConverter<String> {
  @Override
  public String convert(String path) {
    if (path.isBlank()) {
      throw new TypeConversionException("the path is empty");
    }
    if (path.matches("(?is)jdbc:.*|[a-z][\\w+.-]+://.*")) {
      throw new TypeConversionException("it takes a path, not a URL");
    }
    return path;
  }
}
