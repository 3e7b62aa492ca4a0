package dev.querybundle.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.querybundle.spi.Parameter;
import dev.querybundle.spi.Type;
import java.math.BigDecimal;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.api.Test;

class BranchesTest {
  private static final Parameter WORD = Parameter.value("q", "p", Type.STRING);

  private static List<Object> allowed(Parameter parameter, Object other) {
    return Branches.allowed(parameter.branches(), name -> other);
  }

  @Test
  void theFirstMatchingKeyDecides() {
    Parameter byRole =
        WORD.when("role", "admin", "all")
            .when("role", "contain:_", "inner")
            .when("role", "end:guest", "last")
            .when("role", "start:admin", "first");
    assertThat(allowed(byRole, "admin")).containsExactly("all");
    assertThat(allowed(byRole, "admin_guest")).containsExactly("inner");
    assertThat(allowed(byRole, "adminguest")).containsExactly("last");
    assertThat(allowed(byRole, "admins")).containsExactly("first");
    assertThat(allowed(byRole, "Admin")).isEmpty();
    assertThat(allowed(byRole, null)).isEmpty();
  }

  @Test
  void othersOfAnyScalarTypeMatchByTheirJsonText() {
    Parameter byOther =
        WORD.when("o", "1", "one")
            .when("o", "13:45:00", "time")
            .when("o", "2.50", "fraction")
            .when("o", "start:4", "forties")
            .when("o", "true", "yes");
    assertThat(allowed(byOther, 1L)).containsExactly("one");
    assertThat(allowed(byOther, 1.0)).containsExactly("one");
    assertThat(allowed(byOther, 2.5)).containsExactly("fraction");
    assertThat(allowed(byOther, new BigDecimal("2.500"))).containsExactly("fraction");
    assertThat(allowed(byOther, "2.5")).isEmpty();
    assertThat(allowed(byOther, 42L)).containsExactly("forties");
    assertThat(allowed(byOther, true)).containsExactly("yes");
    assertThat(allowed(byOther, LocalTime.of(13, 45))).containsExactly("time");
  }

  @Test
  void aLaterOtherIsAskedOnlyIfNoEarlierOneMatches() {
    Parameter two = WORD.when("a", "x", "fromA").when("b", "y", "fromB");
    assertThatCode(() -> two.checkBranch("fromB", null, "y")).doesNotThrowAnyException();
    assertThatCode(() -> two.checkBranch("fromB", "z", "y")).doesNotThrowAnyException();
    assertThatThrownBy(() -> two.checkBranch("fromB", "x", "y"))
        .hasMessageContaining("2020")
        .hasMessageContaining("one of [\"fromA\"] for this a");
  }

  @Test
  void noMatchRejectsAllButNull() {
    Parameter one = WORD.when("a", "x", "v");
    assertThatThrownBy(() -> one.checkBranch("v", "hunter2"))
        .hasMessageContaining("2020")
        .hasMessageNotContaining("hunter2");
    assertThatCode(() -> one.checkBranch(null, "hunter2")).doesNotThrowAnyException();
  }

  @Test
  void eachItemOfAListIsChecked() {
    Parameter fields = Parameter.identifiers("q", "p").when("t", "jar", "id", "name");
    assertThatCode(() -> fields.checkBranch(List.of("name", "id"), "jar"))
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> fields.checkBranch(List.of("id", "lid"), "jar"))
        .hasMessageContaining("at index 1");
  }

  @Test
  void aVeryLongChainKeepsItsOrder() {
    Parameter chain = WORD;
    for (int i = 0; i < 100_000; i++) {
      chain = chain.when("o", "k" + i, "v" + i);
    }
    assertThat(chain.branches()).hasSize(100_000).first().extracting("key").isEqualTo("k0");
    assertThat(allowed(chain, "k99999")).containsExactly("v99999");
  }
}
