package dev.querybundle.examples.sheds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.querybundle.examples.OnBothDatabases;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JsonResultsTest extends OnBothDatabases {
  @Test
  void recordsGoInAndChildrenComeOut() {
    Schema.migrate(db);
    AddShed.batch(db, List.of(new AddShed.Params(1, "north"), new AddShed.Params(2, "south")));

    Care care = new Care(List.of("wipe", "oil"), Map.of("handle", 2L), null);
    AddTool.execute(db, new AddTool.Params(10, 1, "axe", 0.1 + 0.2, care));
    assertThat(CareOf.one(db, 10)).isEqualTo(care);

    assertThat(Sheds.list(db))
        .containsExactly(
            new Sheds.Row("north", List.of(new Sheds.Tools("axe", 0.1 + 0.2))),
            new Sheds.Row("south", List.of()));
  }
}
