package dev.querybundle.internal.jdbc;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;

/** The escapes in a database's URL. */
public final class PercentEscapes {
  private PercentEscapes() {}

  /** Decodes them. A plus, and a percent sign that starts none, stand for themselves. */
  public static String decode(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
