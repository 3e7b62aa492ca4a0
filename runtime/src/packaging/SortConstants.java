import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import proguard.classfile.ProgramClass;
import proguard.classfile.editor.ConstantPoolSorter;
import proguard.classfile.io.ProgramClassReader;
import proguard.classfile.io.ProgramClassWriter;

/** Sorts the constant pool of each class in a folder, so that it compresses better. */
final class SortConstants {
  public static void main(String[] arguments) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(arguments[0]))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        Files.write(file, sorted(Files.readAllBytes(file)));
      }
    }
  }

  private static byte[] sorted(byte[] bytes) {
    ProgramClass parsed = new ProgramClass();
    parsed.accept(new ProgramClassReader(new DataInputStream(new ByteArrayInputStream(bytes))));
    parsed.accept(new ConstantPoolSorter());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    parsed.accept(new ProgramClassWriter(new DataOutputStream(out)));
    return out.toByteArray();
  }
}
