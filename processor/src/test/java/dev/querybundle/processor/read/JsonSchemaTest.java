package dev.querybundle.processor.read;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.querybundle.Dialect;
import dev.querybundle.processor.report.Problem;
import dev.querybundle.processor.report.Report;
import dev.querybundle.processor.report.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the editors' JSON Schema to what the compiler reads. */
class JsonSchemaTest {
  private static final Pattern CASE = Pattern.compile("\\w+ +(QB\\d+) (.*?) => (.*)");

  /** Unknown keys and wrong shapes. The reader's other errors need more than one value's shape. */
  private static final Set<String> SHAPE_CODES = Set.of("QB102", "QB104", "QB105", "QB110");

  private static final String EVERY_KEY =
      """
      {"$schema": "s", "$comment": "c",
       "$sql": {"one": {"sqlite": "1", "postgresql": ["1"]}},
       "$args": {"size": {"range": [1, null], "item_type": "integer"}},
       "$types": {"a.B": {"converter": "a.C", "columns": ["t.c"], "databaseTypes": "d", "labels": []}},
       "$ids": {"t": "Id"},
       "$functions": {"f": {"args": ["string"], "returns": "string", "aggregate": false}},
       "in_file": {"file": {"sqlite": "x", "postgresql": "x"}, "returns": {"a": "string"}},
       "q": {"query": "SELECT 1", "returns": ["a"], "row": "R", "scalar": false, "checked": true,
         "description": "d", "key": "a", "step": "s",
         "nest": {"c": {"key": "b", "list": ["b"], "row": "C", "nest": {"d": {"optional": "c"}}}},
         "args": {
           "v": {"type": "string", "itemtype": "string", "pattern": "a", "enum": ["a"],
             "nullable": true, "optional": true, "default": "a", "description": "d"},
           "w": {"enumif": {"v": {"start:é_1": ["a"]}}}}}}
      """;

  @TempDir static Path folder;
  private static JsonNode document;
  private static Schema schema;

  @BeforeAll
  static void loadTheSchema() throws IOException {
    document = parse(Files.readString(Path.of("target/classes/querybundle.schema.json")));
    schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(document);
    Files.writeString(folder.resolve("x"), "SELECT 1");
  }

  @Test
  void everyBundleInTheRepositoryIsValid() throws IOException {
    List<Path> bundles = new ArrayList<>();
    for (String top : List.of("../examples", "src/test/resources")) {
      try (Stream<Path> files = Files.walk(Path.of(top))) {
        files
            .filter(file -> file.toString().matches(".*(?<!\\.analysis|\\.schema)\\.jsonc?"))
            .filter(file -> !file.toString().matches(".*[/\\\\](target|build)[/\\\\].*"))
            .forEach(bundles::add);
      }
    }
    int checked = 0;
    for (Path bundle : bundles) {
      String text = Files.readString(bundle);
      if (text.contains("\"query\"") || text.contains("\"file\"")) {
        assertThat(schema.validate(parse(text))).as(bundle.toString()).isEmpty();
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(10);
  }

  @Test
  void itRefusesTheFixturesShapeErrorsAndAcceptsWhatTheReaderDoes() throws IOException {
    Path cases = Path.of("src/test/resources/dev/querybundle/processor/compile/build-messages.txt");
    int accepted = 0;
    int refused = 0;
    for (String line : Files.readAllLines(cases)) {
      Matcher parts = CASE.matcher(line);
      if (!parts.matches() || Set.of("QB101", "QB103").contains(parts.group(1))) {
        continue;
      }
      String text = "{" + parts.group(2).replace("‸", "") + "}";
      List<Problem> problems = read(text);
      if (problems.isEmpty()) {
        assertThat(schema.validate(parse(text))).as(line).isEmpty();
        accepted++;
      } else if (problems.stream().anyMatch(JsonSchemaTest::isOfShape)) {
        assertThat(schema.validate(parse(text))).as(line).isNotEmpty();
        refused++;
      }
    }
    assertThat(accepted).isGreaterThan(50);
    assertThat(refused).isGreaterThan(8);
  }

  @Test
  void itAgreesWithTheReaderOnEveryShapeAtEveryKey() throws IOException {
    JsonNode bundle = parse(EVERY_KEY);
    assertThat(read(EVERY_KEY)).isEmpty();
    assertThat(schema.validate(bundle)).isEmpty();

    JsonNode shapes =
        parse("[null, true, 1, \"x\", [], [\"x\"], [1, 2], [null], [[]], {}, {\"x\": 1}]");
    for (ObjectNode object : objectsIn(bundle)) {
      for (String key : keysOf(object)) {
        JsonNode original = object.get(key);
        for (JsonNode shape : shapes) {
          object.set(key, shape);
          List<Problem> problems = read(bundle.toString());
          if (problems.isEmpty()
              || problems.stream().anyMatch(JsonSchemaTest::isOfShapeOrConstraint)) {
            assertThat(schema.validate(bundle).isEmpty())
                .as("%s in %s, of which the reader says %s", key, object, problems)
                .isEqualTo(problems.isEmpty());
          }
        }
        object.set(key, original);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'',SettingsReader,KEYS",
    "/definitions/definition,DefinitionReader,KEYS",
    "/definitions/child,DefinitionReader,CHILD_KEYS",
    "/definitions/argument,ArgumentReader,KEYS",
    "/definitions/userType,SettingsReader,TYPE_KEYS",
    "/definitions/function,SettingsReader,FUNCTION_KEYS",
    "/definitions/sql,SqlReader,DIALECT_KEYS"
  })
  void itDescribesExactlyTheReadersKeys(String pointer, String reader, String constant)
      throws ReflectiveOperationException {
    var keys = Class.forName(getClass().getPackageName() + "." + reader).getDeclaredField(constant);
    keys.setAccessible(true);
    JsonNode properties = document.at(pointer + "/properties");

    assertThat(keysOf(properties))
        .containsExactlyInAnyOrderElementsOf(
            ((List<?>) keys.get(null)).stream().map(String::valueOf).toList());
    assertThat(properties).allMatch(property -> property.hasNonNull("description"));
  }

  private static boolean isOfShape(Problem problem) {
    // Only the annotation knows which dialects must be given.
    return SHAPE_CODES.contains(problem.message().code())
        && !problem.text().contains("the annotation");
  }

  private static boolean isOfShapeOrConstraint(Problem problem) {
    return isOfShape(problem) || Set.of("QB107", "QB114").contains(problem.message().code());
  }

  private static List<Problem> read(String text) throws IOException {
    Report report = new Report();
    Path file = Files.writeString(folder.resolve("q.json"), text);
    BundleSource.read(List.of(new Located(file, "q.json")), List.of(Dialect.values()), report);
    return report.problems();
  }

  private static JsonNode parse(String text) {
    return JsonReader.read(new SourceFile("q.json", text), new Report()).orElseThrow().plain();
  }

  private static List<ObjectNode> objectsIn(JsonNode node) {
    List<ObjectNode> objects = new ArrayList<>();
    if (node instanceof ObjectNode object) {
      objects.add(object);
      object.forEach(value -> objects.addAll(objectsIn(value)));
    }
    return objects;
  }

  private static List<String> keysOf(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }
}
