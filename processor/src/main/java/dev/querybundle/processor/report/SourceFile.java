package dev.querybundle.processor.report;

import dev.querybundle.Dialect;
import dev.querybundle.internal.sql.LineEnds;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file's text, with line feeds for line ends and no byte-order mark. */
public final class SourceFile {
  private final String name;
  private final String text;
  private final String saved;

  /** Where each line starts, so that many errors in a long file cost no more each than one. */
  private int @Nullable [] lineStarts;

  /**
   * Holds a text.
   *
   * @param name the path as the user wrote it, for messages
   */
  public SourceFile(String name, String text) {
    this(name, text, text);
  }

  SourceFile(String name, String text, String saved) {
    this.name = name;
    this.text = text;
    this.saved = saved;
  }

  /** This file as an SQL script, in which a carriage return may be data. */
  public SourceFile asScript(Dialect dialect) {
    return new SourceFile(name, LineEnds.settle(saved, dialect), saved);
  }

  /** The text with the line ends that the file has. Checksums are made of this. */
  public String saved() {
    return saved;
  }

  /** The part of a script before a comment or statement that starts at this offset. */
  public SourceFile before(int offset) {
    // The two texts differ only in line ends, and in the backslashes that escape them.
    IntPredicate shared = c -> c != '\r' && c != '\n' && c != '\\';
    int savedOffset =
        IntStream.range(0, saved.length())
            .filter(at -> shared.test(saved.charAt(at)))
            .skip(text.chars().limit(offset).filter(shared).count())
            .findFirst()
            .orElse(saved.length());
    return new SourceFile(name, text.substring(0, offset), saved.substring(0, savedOffset));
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
