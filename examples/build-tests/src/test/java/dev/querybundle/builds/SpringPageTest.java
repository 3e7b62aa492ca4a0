package dev.querybundle.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The project of the manual's Spring page, packaged and run as its reader would. */
final class SpringPageTest {
  private static final String VISITOR =
      """
      package com.example.notes;

      import org.springframework.boot.*;
      import org.springframework.context.ApplicationContext;
      import org.springframework.http.MediaType;
      import org.springframework.web.client.RestClient;

      @org.springframework.stereotype.Component
      record Visitor(ApplicationContext application) implements ApplicationRunner {
        public void run(ApplicationArguments arguments) {
          RestClient client = RestClient.create("http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port"));
          client.post().uri("/notes").contentType(MediaType.APPLICATION_JSON).body("{\\"body\\": \\"hello\\"}").retrieve().toBodilessEntity();
          System.out.println(client.get().uri("/notes/1").retrieve().body(String.class));
          System.exit(0);
        }
      }
      """;

  @ParameterizedTest
  @ValueSource(strings = {"3.5.16", "4.2.0"})
  void aNoteIsStoredAndReadOverHttp(String boot, @TempDir Path temporary) throws Exception {
    Workspace project = Workspace.project("spring-page", temporary);
    project.edit("pom.xml", "4.2.0", boot);
    project.write("src/main/java/com/example/notes/Visitor.java", VISITOR);

    project.maven("package").clean();

    assertThat(
            project
                .jdk(
                    "java",
                    "-jar",
                    "target/notes-1.0-SNAPSHOT.jar",
                    "--server.address=127.0.0.1",
                    "--server.port=0")
                .succeeded())
        .contains("Applied V1__notes.sql", "{\"id\":1,\"body\":\"hello\"}");
  }
}
