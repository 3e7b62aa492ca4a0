package dev.querybundle.processor.report;

/** A character of a file. */
public record Place(SourceFile file, int offset) {
  private static final int EXCERPT_WIDTH = 160;

  /** Stands for a file as a whole, or for the annotation, where there is no text to show. */
  public static Place whole(String name) {
    return new SourceFile(name, "").at(0);
  }

  public int line() {
    return file.lineAt(offset);
  }

  public int column() {
    return 1 + file.text().codePointCount(lineStart(), offset);
  }

  /** The line, cut to a readable width, above a caret; empty if the line is blank. */
  String excerpt() {
    String text = file.text();
    int lineEnd = file.startOf(line() + 1) - 1;
    int start = Math.max(lineStart(), offset - EXCERPT_WIDTH / 2);
    int end = Math.min(lineEnd, start + EXCERPT_WIDTH);
    String before =
        (start > lineStart() ? "..." : "") + text.substring(start, offset).stripLeading();
    String line = before + text.substring(offset, end) + (end < lineEnd ? "..." : "");
    if (line.isBlank()) {
      return "";
    }
    String indent = " ".repeat(before.codePointCount(0, before.length()));
    return "\n    " + line.replaceAll("\\p{Cntrl}", " ") + "\n    " + indent + "^";
  }

  public int lineStart() {
    return file.startOf(line());
  }

  String in(String path) {
    return path + ":" + line() + ":" + column();
  }

  @Override
  public String toString() {
    return in(file.name());
  }
}
