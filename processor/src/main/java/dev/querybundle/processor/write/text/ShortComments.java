package dev.querybundle.processor.write.text;

/** Puts a Javadoc comment of one line on one line, where JavaPoet always takes three. */
public final class ShortComments {
  private static final String OPEN = "/**\n";
  private static final String QUOTES = "\"\"\"";
  private static final int WIDTH = 100;

  private ShortComments() {}

  /** Leaves text blocks alone, since a user's SQL may hold such a comment. */
  public static String fold(String source) {
    StringBuilder out = new StringBuilder(source.length());
    int copied = 0;
    int block = source.indexOf(QUOTES + "\n");
    for (int open = source.indexOf(OPEN); open >= 0; ) {
      int next;
      if (block >= 0 && block < open) {
        next = source.indexOf(QUOTES, block + QUOTES.length()) + QUOTES.length();
      } else {
        next = source.indexOf("*/", open + OPEN.length());
        String body = source.substring(open + OPEN.length(), next).strip();
        int indent = open - source.lastIndexOf('\n', open) - 1;
        if (body.startsWith("* ")
            && body.indexOf('\n') < 0
            && indent + body.length() + "/* */".length() <= WIDTH) {
          out.append(source, copied, open).append("/*").append(body).append(' ');
          copied = next;
        }
      }
      block = block >= 0 && block < next ? source.indexOf(QUOTES + "\n", next) : block;
      open = open < next ? source.indexOf(OPEN, next) : open;
    }
    return out.append(source, copied, source.length()).toString();
  }
}
