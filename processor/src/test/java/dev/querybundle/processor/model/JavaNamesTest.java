package dev.querybundle.processor.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JavaNamesTest {
  @ParameterizedTest
  @CsvSource({
    "user_id, userId, UserId, USER_ID",
    "UserId, userId, UserId, USER_ID",
    "USER_ID, userId, UserId, USER_ID",
    "HTTPServerID, httpServerId, HttpServerId, HTTP_SERVER_ID",
    "get-jar.v2, getJarV2, GetJarV2, GET_JAR_V2",
    "2nd value, _2ndValue, _2ndValue, _2ND_VALUE",
    "count(*), count, Count, COUNT",
    "class, class_, Class_, CLASS",
    "hashCode, hashCode_, HashCode, HASH_CODE",
    "builder, builder_, Builder_, BUILDER",
    "null, null_, Null, NULL",
    "größe, größe, Größe, GRÖSSE",
    "名前, 名前, 名前, 名前"
  })
  void namesSplitAtPunctuationAndCase(String name, String member, String type, String constant) {
    assertThat(List.of(JavaNames.member(name), JavaNames.type(name), JavaNames.constant(name)))
        .containsExactly(member, type, constant);
  }

  @Test
  void aConstantThatIsEmptyOrTakenIsNumbered() {
    assertThat(JavaNames.constants(List.of("a b", "+", "A-B", "value 2")).keySet())
        .containsExactly("A_B", "VALUE_2", "VALUE_3", "VALUE_4");
  }

  @Test
  void everyTypeOfTheRuntimesMainPackageIsReserved() {
    assertThat(
            new ClassFileImporter()
                    .withImportOption(new ImportOption.DoNotIncludeTests())
                    .importPackages("dev.querybundle")
                    .stream()
                    .filter(
                        type ->
                            type.getPackageName().equals("dev.querybundle")
                                && type.isTopLevelClass()
                                && !type.getName().endsWith("-info")
                                // To reserve a later name would rename a released class.
                                && !type.getSimpleName()
                                    .matches(
                                        "(Conflict|NoRow|TimedOut)Exception|Interval|Page|Pipeline"))
                    .map(type -> JavaNames.chosenType(type.getSimpleName())))
        .contains("Db_")
        .allMatch(name -> name.endsWith("_"));
  }

  @Test
  void everyPublicTypeOfJavaLangIsReserved() throws Exception {
    List<String> names = new ArrayList<>();
    try (Stream<Path> files =
        Files.list(
            FileSystems.getFileSystem(URI.create("jrt:/"))
                .getPath("modules/java.base/java/lang"))) {
      for (String file :
          files
              .map(path -> path.getFileName().toString())
              .filter(name -> name.matches("\\w+\\.class"))
              .toList()) {
        Class<?> type = Class.forName("java.lang." + file.replace(".class", ""), false, null);
        if (java.lang.reflect.Modifier.isPublic(type.getModifiers())) {
          names.add(JavaNames.chosenType(type.getSimpleName()));
        }
      }
    }
    assertThat(names).contains("String_").allMatch(name -> name.endsWith("_"));
  }
}
