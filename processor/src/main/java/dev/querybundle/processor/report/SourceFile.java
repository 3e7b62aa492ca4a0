package dev.querybundle.processor.report;

/**
 * A file's text, with line feeds for line ends and no byte-order mark.
 *
 * @param name the path as the user wrote it, for messages
 */
public record SourceFile(String name, String text) {
  public Place at(int offset) {
    return new Place(this, offset);
  }
}
