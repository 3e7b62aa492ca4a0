package dev.querybundle.internal.jsontext;

import java.nio.charset.StandardCharsets;

/** Checks that text can be encoded as UTF-8. */
public final class Utf8 {
  private Utf8() {}

  /** Whether the text has no half of a surrogate pair, which a driver would store as "?". */
  public static boolean canEncode(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (Character.isSurrogate(text.charAt(at)) && isLoneSurrogate(text, at)) {
        return false;
      }
    }
    return true;
  }

  /** Half a surrogate pair becomes U+FFFD: as an escape, it would stop many JSON parsers. */
  static byte[] encode(String text) {
    if (canEncode(text)) {
      return text.getBytes(StandardCharsets.UTF_8);
    }
    char[] mended = text.toCharArray();
    for (int at = 0; at < mended.length; at++) {
      if (isLoneSurrogate(text, at)) {
        mended[at] = '\uFFFD';
      }
    }
    return new String(mended).getBytes(StandardCharsets.UTF_8);
  }

  private static boolean isLoneSurrogate(String text, int at) {
    char unit = text.charAt(at);
    if (Character.isHighSurrogate(unit)) {
      return at + 1 == text.length() || !Character.isLowSurrogate(text.charAt(at + 1));
    }
    return Character.isLowSurrogate(unit)
        && (at == 0 || !Character.isHighSurrogate(text.charAt(at - 1)));
  }

  /** The length of the sequence of several bytes that starts here; 0 if RFC 3629 forbids it. */
  static int sequenceLength(byte[] bytes, int at) {
    int lead = bytes[at] & 0xFF;
    int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || length > bytes.length - at) {
      return 0;
    }
    // The second byte's range shuts out overlong forms, surrogates and what lies past U+10FFFF.
    int second = bytes[at + 1] & 0xFF;
    int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (second < lowest || second > highest) {
      return 0;
    }
    for (int later = 2; later < length; later++) {
      if ((bytes[at + later] & 0xC0) != 0x80) {
        return 0;
      }
    }
    return length;
  }
}
