package dev.querybundle.processor.report;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file's text, with line feeds for line ends and no byte-order mark. */
public final class SourceFile {
  private final String name;
  private final String text;

  /** Where each line starts, so that many errors in a long file cost no more each than one. */
  private int @Nullable [] lineStarts;

  /**
   * Holds a text.
   *
   * @param name the path as the user wrote it, for messages
   */
  public SourceFile(String name, String text) {
    this.name = name;
    this.text = text;
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  public Place at(int offset) {
    return new Place(this, offset);
  }

  /** The number, from 1, of the line that holds this offset. */
  int lineAt(int offset) {
    int found = Arrays.binarySearch(lineStarts(), offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** Where a line starts, as if a line feed followed the last. */
  int startOf(int line) {
    return line > lineStarts().length ? text.length() + 1 : lineStarts()[line - 1];
  }

  private int[] lineStarts() {
    if (lineStarts == null) {
      lineStarts =
          IntStream.rangeClosed(0, text.length())
              .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
              .toArray();
    }
    return lineStarts;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SourceFile file && name.equals(file.name) && text.equals(file.text);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, text);
  }

  @Override
  public String toString() {
    return name;
  }
}
