package dev.querybundle.processor.write.text;

import com.palantir.javapoet.CodeBlock;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Users' text as Java literals and Javadoc. Pass the results to JavaPoet as {@code $L}. */
public final class JavaText {
  // A constant holds 65,535 bytes, and a character takes up to three.
  private static final int LONGEST_CONSTANT = 20_000;
  private static final Pattern TAG = Pattern.compile("(?m)(^[ \\t*]*|\\{)@");
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}&&[^\\n]]");

  private JavaText() {}

  /** An expression for a string of any length; a text block if it has several lines. */
  public static CodeBlock string(String text) {
    if (text.length() <= LONGEST_CONSTANT) {
      return CodeBlock.of("$L", suitsTextBlock(text) ? textBlock(text) : literal(text));
    }
    List<CodeBlock> chunks = new ArrayList<>();
    for (int at = 0; at < text.length(); at += LONGEST_CONSTANT) {
      chunks.add(string(text.substring(at, Math.min(text.length(), at + LONGEST_CONSTANT))));
    }
    return CodeBlock.of("$T.join(\"\",\n$>$>$L$<$<)", String.class, CodeBlock.join(chunks, ",\n"));
  }

  /** Text that reads as itself in Javadoc, and can neither end the comment nor start a tag. */
  public static String javadoc(String text) {
    String html =
        UNPRINTABLE
            .matcher(text.replace("\r\n", "\n"))
            .replaceAll(" ")
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\\", "&#92;")
            .replace("*/", "*&#47;");
    return TAG.matcher(html).replaceAll("$1&#64;");
  }

  /** Source that means the same under any {@code -encoding}. */
  public static String ascii(String source) {
    StringBuilder out = new StringBuilder(source.length());
    for (int at = 0; at < source.length(); at++) {
      char c = source.charAt(at);
      if (c < 0x7F) {
        out.append(c);
      } else {
        out.append(unicodeEscape(c));
      }
    }
    return out.toString();
  }

  /** javac would strip a wide space at the edge of a text block's line, even an escaped one. */
  private static boolean suitsTextBlock(String text) {
    return text.strip().contains("\n")
        && text.chars().noneMatch(c -> c > 0x7F && Character.isWhitespace(c));
  }

  private static String literal(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int at = 0; at < text.length(); at++) {
      out.append(text.charAt(at) == '"' ? "\\\"" : escape(text, at));
    }
    return out.append('"').toString();
  }

  private static String textBlock(String text) {
    StringBuilder out = new StringBuilder("\"\"\"\n");
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      boolean last = at + 1 == text.length();
      if (c == '\n' && at > 0) {
        out.append(c);
      } else if (c == ' ' && (at == 0 || last || text.charAt(at + 1) == '\n')) {
        // javac strips spaces that end a line, and the indentation that all lines share.
        out.append("\\s");
      } else if (c == '"' && (last || text.charAt(at + 1) == '"')) {
        out.append("\\\"");
      } else {
        out.append(escape(text, at));
      }
    }
    return out.append("\"\"\"").toString();
  }

  private static String escape(String text, int at) {
    char c = text.charAt(at);
    if (c == '\\') {
      // javac 17 miscounts the backslashes that follow half a surrogate pair.
      return at > 0 && Character.isHighSurrogate(text.charAt(at - 1)) ? "\\134" : "\\\\";
    }
    if (c == '\n' || c == '\t') {
      return c == '\n' ? "\\n" : "\\t";
    }
    // Octal, since javac reads a Unicode escape before it knows that it is inside a literal.
    if (c < ' ' || c == 0x7F) {
      return String.format(Locale.ROOT, "\\%03o", (int) c);
    }
    return c < 0x7F ? String.valueOf(c) : unicodeEscape(c);
  }

  private static String unicodeEscape(char c) {
    return "\\u" + HexFormat.of().toHexDigits(c);
  }
}
