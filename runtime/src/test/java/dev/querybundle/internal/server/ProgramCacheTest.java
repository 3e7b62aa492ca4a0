package dev.querybundle.internal.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** On small archives; {@link PostgresArtifactTest} has the published one. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "links and executable bits")
class ProgramCacheTest {
  @TempDir Path folder;
  private Path cache;

  @BeforeEach
  void nameTheCache() {
    cache = folder.resolve("cache");
  }

  @Test
  void linksAndExecutableBitsAreKept() throws IOException {
    Path home = ProgramCache.unpacked(archive("lib/a lib/b->a lib/c=>lib/a"), cache);

    assertThat(home.resolve("bin/initdb")).isExecutable();
    assertThat(Files.isExecutable(home.resolve("lib/a"))).isFalse();
    assertThat(Files.readSymbolicLink(home.resolve("lib/b"))).isEqualTo(Path.of("a"));
    assertThat(home.resolve("lib/c")).hasContent("lib/a");
  }

  @Test
  void theSameContentIsUnpackedOnceAndOtherContentApart() throws IOException {
    Path home = ProgramCache.unpacked(archive("a"), cache);
    Path mark = Files.createFile(home.resolve("mark"));

    assertThat(ProgramCache.unpacked(archive("a"), cache)).isEqualTo(home);
    assertThat(ProgramCache.unpacked(archive("b"), cache)).isNotEqualTo(home);
    assertThat(mark).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bin/postgres", "share/a", ".contents"})
  void aMissingFileIsRestored(String name) throws IOException {
    URL archive = archive("share/a");
    Path file = ProgramCache.unpacked(archive, cache).resolve(name);
    Files.delete(file);

    ProgramCache.unpacked(archive, cache);

    assertThat(file).exists();
  }

  @ParameterizedTest
  @ValueSource(strings = {"../out", "a->..", "a->/", "a=>../out", "d/up->.. d/up/a->../.."})
  void anEntryThatLeavesTheFolderIsRefusedAndNothingIsKept(String entries) throws IOException {
    URL archive = archive(entries);

    assertThatIOException()
        .isThrownBy(() -> ProgramCache.unpacked(archive, cache))
        .withMessageContaining("leaves its folder");
    try (Stream<Path> left = Files.list(cache)) {
      assertThat(left).singleElement().asString().endsWith(".lock");
    }
  }

  @Test
  void anotherUsersProgramsAreRefused() throws IOException {
    assumeTrue("root".equals(System.getProperty("user.name")), "only root can give a folder away");
    URL archive = archive("a");
    ServerUser.give(ProgramCache.unpacked(archive, cache));

    assertThatIOException()
        .isThrownBy(() -> ProgramCache.unpacked(archive, cache))
        .withMessageContaining("belongs to another user, nobody");
  }

  @Test
  void aCacheThatCannotBeMadeNamesTheVariable() throws IOException {
    URL archive = archive("a");
    Files.createFile(cache);

    assertThatIOException()
        .isThrownBy(() -> ProgramCache.unpacked(archive, cache))
        .withMessageContaining("QUERYBUNDLE_CACHE");
  }

  /** The programs and these entries: a file, {@code symbolic->link} or {@code hard=>link}. */
  private URL archive(String entries) throws IOException {
    Path file = Files.createTempFile(folder, "programs", ".txz");
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(
            new XZOutputStream(Files.newOutputStream(file), new LZMA2Options(0)))) {
      for (String text : ("bin/initdb bin/pg_ctl bin/postgres " + entries).split(" ", -1)) {
        String[] names = text.split("[-=]>", -1);
        byte link = text.contains("->") ? TarConstants.LF_SYMLINK : TarConstants.LF_LINK;
        boolean plain = names.length == 1;
        byte[] content = (plain ? text : "").getBytes(StandardCharsets.UTF_8);
        TarArchiveEntry entry =
            new TarArchiveEntry(names[0], plain ? TarConstants.LF_NORMAL : link);
        entry.setLinkName(plain ? "" : names[1]);
        entry.setMode(text.startsWith("bin/") ? 0755 : 0644);
        entry.setModTime(0);
        entry.setSize(content.length);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    }
    return file.toUri().toURL();
  }
}
