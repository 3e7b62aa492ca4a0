package dev.querybundle.processor.cli.output;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Prints rows in aligned columns. */
public final class TextTable {
  /** One long value should not push every other row's columns off the screen. */
  private static final int WIDEST_PADDING = 60;

  private TextTable() {}

  public static void print(List<String> heading, List<List<String>> rows, PrintWriter out) {
    int[] widths = new int[heading.size()];
    Stream.concat(Stream.of(heading), rows.stream())
        .forEach(
            row -> {
              for (int i = 0; i < widths.length; i++) {
                widths[i] =
                    Math.max(widths[i], Math.min(WIDEST_PADDING, width(visible(row.get(i)))));
              }
            });
    out.println(line(heading, widths));
    out.println(line(Arrays.stream(widths).mapToObj("-"::repeat).toList(), widths));
    rows.forEach(row -> out.println(line(row, widths)));
  }

  private static String line(List<String> cells, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      String cell = visible(cells.get(i));
      line.append(cell).append(" ".repeat(2 + Math.max(0, widths[i] - width(cell))));
    }
    return line.toString().stripTrailing();
  }

  /** Stored text must not break a row or command the terminal. */
  private static String visible(String text) {
    return text.replace("\n", "\\n").replace("\t", "\\t").replaceAll("\\p{Cc}", "\uFFFD");
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
