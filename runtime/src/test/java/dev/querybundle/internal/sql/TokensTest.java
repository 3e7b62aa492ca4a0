package dev.querybundle.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.Dialect;
import java.util.List;
import org.junit.jupiter.api.Test;

class TokensTest {
  private static Tokens sqlite(String sql) {
    return Tokens.of(sql, Dialect.SQLITE);
  }

  @Test
  void severalKeywordsAreASequenceAndABarListsAlternatives() {
    Tokens tokens = sqlite("drop /* x */ TABLE t");
    assertThat(tokens.startWith("CREATE|DROP", "TABLE")).isTrue();
    assertThat(tokens.startWith("CREATE", "DROP")).isFalse();
    assertThat(tokens.at(-1, "DROP") || tokens.at(2, "t", "t")).isFalse();
  }

  @Test
  void parenthesesHideWhatTheyHold() {
    Tokens tokens = sqlite("f (a, g(b, c), ')') , z");
    assertThat(tokens.items(1)).map(Tokens::text).containsExactly("a", "g(b, c)", "')'");
    assertThat(
            List.of(
                tokens.indexOf(","),
                tokens.find(","),
                tokens.find("b"),
                tokens.closing(1),
                tokens.opening(11),
                tokens.opening(13)))
        .containsExactly(3, 13, -1, 12, 1, -1);
  }

  @Test
  void eachDatabaseReadsANameInItsOwnWay() {
    String sql = "ÉTÉ_A \"B\"\"\" 'it''s'";
    assertThat(List.of(0, 1, 2)).map(sqlite(sql)::name).containsExactly("ÉTÉ_A", "B\"", "it's");
    assertThat(List.of(0, 1, 2))
        .map(Tokens.of(sql, Dialect.POSTGRESQL)::name)
        .containsExactly("ÉtÉ_a", "B\"", "");
    assertThat(Names.same(Dialect.SQLITE, "été", "ÉTÉ")).isFalse();
    assertThat(Names.same(Dialect.SQLITE, "été", "éTé")).isTrue();
    assertThat(Names.same(Dialect.POSTGRESQL, "a", "A")).isFalse();
  }
}
