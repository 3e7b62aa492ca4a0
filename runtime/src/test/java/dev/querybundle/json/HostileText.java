package dev.querybundle.json;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Text made of the pieces that end a string, a comment, a path or a statement somewhere. */
final class HostileText {
  private HostileText() {}

  static Arbitrary<String> any() {
    return Arbitraries.of(
            "'",
            "\"",
            "\\",
            "--",
            "/*",
            "*/",
            ";",
            "?",
            "$1",
            "$L",
            "$$",
            "@p",
            ":[p]",
            "#[p]",
            "{",
            "}",
            "/",
            "%",
            "_",
            "\\u000a",
            "\n",
            "\0",
            "\uD800",
            "\uDC00",
            "\u2028",
            " OR 1=1",
            "\"},\"x\":{",
            "</script>",
            "a",
            "é",
            "🍯")
        .list()
        .ofMaxSize(6)
        .map(pieces -> String.join("", pieces));
  }
}
