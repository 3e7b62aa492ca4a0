package dev.querybundle.processor.diff;

import dev.querybundle.processor.diff.plan.DdlScript;
import dev.querybundle.processor.diff.plan.SchemaState;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a schema as one script, without its rows. */
public final class SchemaDump {
  private SchemaDump() {}

  /** The script, which names in comments whatever it leaves out. */
  public static String of(SchemaState schema, AccessRules access) {
    return Stream.concat(
            Stream.concat(
                    schema.inexpressible().stream(),
                    access.all().stream().map(rule -> "the roles and privileges of " + rule))
                .map(object -> DdlScript.asComment("Left out: " + object)),
            schema.dump().stream().map(statement -> statement + ";\n"))
        .collect(Collectors.joining("\n"));
  }
}
