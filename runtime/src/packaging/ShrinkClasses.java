import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import proguard.classfile.AccessConstants;
import proguard.classfile.ProgramClass;
import proguard.classfile.ProgramField;
import proguard.classfile.ProgramMember;
import proguard.classfile.attribute.Attribute;
import proguard.classfile.attribute.visitor.AllAttributeVisitor;
import proguard.classfile.editor.AttributesEditor;
import proguard.classfile.editor.ClassEditor;
import proguard.classfile.editor.ConstantPoolShrinker;
import proguard.classfile.editor.ConstantPoolSorter;
import proguard.classfile.editor.NamedAttributeDeleter;
import proguard.classfile.io.ProgramClassReader;
import proguard.classfile.io.ProgramClassWriter;

/**
 * Copies a folder of classes for the jar, each in a form that takes less room and runs the same.
 * Names and line numbers stay, for stack traces.
 */
final class ShrinkClasses {
  /** The internal classes that the processor is compiled against, with those nested in them. */
  private static final Pattern SHARED =
      Pattern.compile(
          ".*/internal/((catalog|script|sql)/.*|\\w+/(Branches|Folders|History|Identifiers|JsonValues|OneOffSql"
              + "|PercentEscapes|PostgresPrograms|PostgresUrl|StoredDecimals|Tool|Version)(\\$.*)?)");

  /** Only a compiler reads these. */
  private static final List<String> FOR_COMPILERS =
      List.of(
          Attribute.SIGNATURE,
          Attribute.EXCEPTIONS,
          Attribute.METHOD_PARAMETERS,
          Attribute.RUNTIME_VISIBLE_ANNOTATIONS,
          Attribute.RUNTIME_VISIBLE_TYPE_ANNOTATIONS);

  public static void main(String[] arguments) throws IOException {
    Path from = Path.of(arguments[0]);
    Path to = Files.createDirectories(Path.of(arguments[1]));
    try (Stream<Path> stale = Files.walk(to)) {
      for (Path file : stale.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = to.resolve(from.relativize(file));
        byte[] bytes = Files.readAllBytes(file);
        Files.createDirectories(copy.getParent());
        Files.write(copy, file.toString().endsWith(".class") ? shrunk(bytes) : bytes);
      }
    }
  }

  private static byte[] shrunk(byte[] bytes) {
    ProgramClass parsed = new ProgramClass();
    parsed.accept(new ProgramClassReader(new DataInputStream(new ByteArrayInputStream(bytes))));
    if (parsed.getName().contains("/internal/")) {
      strip(parsed);
    }
    if ((parsed.getAccessFlags() & AccessConstants.SYNTHETIC) != 0) {
      // The table that javac writes for a switch on an enum, which holds no line of ours.
      parsed.accept(new NamedAttributeDeleter(Attribute.SOURCE_FILE));
      parsed.methodsAccept(
          new AllAttributeVisitor(new NamedAttributeDeleter(Attribute.LINE_NUMBER_TABLE)));
    }
    parsed.accept(new ConstantPoolShrinker());
    // Sorted constants compress better.
    parsed.accept(new ConstantPoolSorter());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    parsed.accept(new ProgramClassWriter(new DataOutputStream(out)));
    return out.toByteArray();
  }

  private static void strip(ProgramClass parsed) {
    boolean hidden =
        !SHARED.matcher(parsed.getName()).matches() || isHidden(parsed.getAccessFlags());
    if (hidden) {
      // The JVM goes by the nest's attributes, which stay.
      Stream.of(Attribute.INNER_CLASSES, Attribute.ENCLOSING_METHOD)
          .forEach(new AttributesEditor(parsed, false)::deleteAttribute);
    }
    if (hidden && parsed.getInterfaceCount() == 0) {
      // Only reflection reads it, and an application can hold none that has no interface.
      new AttributesEditor(parsed, false).deleteAttribute(Attribute.RECORD);
    }
    parsed.methodsAccept(
        new AllAttributeVisitor(
            new NamedAttributeDeleter(Attribute.RUNTIME_VISIBLE_TYPE_ANNOTATIONS)));
    for (ProgramField field : Arrays.copyOf(parsed.fields, parsed.u2fieldsCount)) {
      if ((hidden || isHidden(field.getAccessFlags())) && isInlined(parsed, field)) {
        new ClassEditor(parsed).removeField(field);
      }
    }
    if (hidden) {
      FOR_COMPILERS.forEach(new AttributesEditor(parsed, false)::deleteAttribute);
    }
    Stream.<ProgramMember>concat(
            Arrays.stream(parsed.fields, 0, parsed.u2fieldsCount), Stream.of(parsed.methods))
        .filter(member -> hidden || isHidden(member.getAccessFlags()))
        .forEach(
            member ->
                FOR_COMPILERS.forEach(
                    new AttributesEditor(parsed, member, false)::deleteAttribute));
  }

  /** The compiler copies a constant's value to each use. Serialization alone reads one by name. */
  private static boolean isInlined(ProgramClass parsed, ProgramField field) {
    return (field.getAccessFlags() & AccessConstants.STATIC) != 0
        && !field.getName(parsed).equals("serialVersionUID")
        && new AttributesEditor(parsed, field, false).findAttribute(Attribute.CONSTANT_VALUE)
            != null;
  }

  private static boolean isHidden(int flags) {
    return (flags & (AccessConstants.PUBLIC | AccessConstants.PROTECTED)) == 0;
  }
}
