package dev.querybundle.processor.write.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ShortCommentsTest {
  private static final String COMMENT = "  /**\n   * One line.\n   */\n";
  private static final String FOLDED = "  /** One line. */\n";

  @Test
  void aCommentInsideATextBlockIsData() {
    String block = "String sql = \"\"\"\n" + COMMENT + "\\\"\"\"\";\n";

    assertThat(ShortComments.fold(COMMENT + block + COMMENT + block))
        .isEqualTo(FOLDED + block + FOLDED + block);
  }

  @Test
  void quotesInsideACommentStartNoTextBlock() {
    String quoting = "/**\n * SELECT \"\"\"\n * FROM t\n */\n";

    assertThat(ShortComments.fold(quoting + COMMENT)).isEqualTo(quoting + FOLDED);
  }

  @Test
  void aLineThatWouldBeTooLongIsLeft() {
    String wide = COMMENT.replace("One", "x".repeat(90));

    assertThat(ShortComments.fold(wide)).isEqualTo(wide);
  }
}
