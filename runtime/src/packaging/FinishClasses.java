import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import proguard.classfile.AccessConstants;
import proguard.classfile.ProgramClass;
import proguard.classfile.ProgramMethod;
import proguard.classfile.attribute.Attribute;
import proguard.classfile.attribute.annotation.Annotation;
import proguard.classfile.attribute.annotation.ElementValue;
import proguard.classfile.attribute.annotation.RuntimeInvisibleAnnotationsAttribute;
import proguard.classfile.editor.AttributesEditor;
import proguard.classfile.editor.ConstantPoolEditor;
import proguard.classfile.editor.ConstantPoolShrinker;
import proguard.classfile.editor.ConstantPoolSorter;
import proguard.classfile.editor.NamedAttributeDeleter;
import proguard.classfile.io.ProgramClassReader;
import proguard.classfile.io.ProgramClassWriter;
import proguard.classfile.visitor.AllMemberVisitor;
import proguard.classfile.visitor.MemberAccessFilter;

/** Does to each class in a folder what javac cannot, before the jar is made. */
final class FinishClasses {
  public static void main(String[] arguments) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(arguments[0]))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        Files.write(file, finished(Files.readAllBytes(file)));
      }
    }
  }

  private static byte[] finished(byte[] bytes) {
    ProgramClass parsed = new ProgramClass();
    parsed.accept(new ProgramClassReader(new DataInputStream(new ByteArrayInputStream(bytes))));
    if (parsed.getName().equals("dev/querybundle/Db")) {
      preferKotlinOverloads(parsed);
    }
    shrink(parsed);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    parsed.accept(new ProgramClassWriter(new DataOutputStream(out)));
    return out.toByteArray();
  }

  /**
   * Kotlin would choose the overloads that Java does, and then fail to infer what their body throws.
   * The annotation that ranks them last is added by name, so that the runtime needs nothing of
   * Kotlin's; the JVM and javac pass over it.
   */
  private static void preferKotlinOverloads(ProgramClass db) {
    ConstantPoolEditor constants = new ConstantPoolEditor(db);
    for (ProgramMethod method : db.methods) {
      if (method.getName(db).matches("transaction|useTransaction")
          && !method.getDescriptor(db).contains("Kotlin")) {
        int type = constants.addUtf8Constant("Lkotlin/internal/LowPriorityInOverloadResolution;");
        new AttributesEditor(db, method, true)
            .addAttribute(
                new RuntimeInvisibleAnnotationsAttribute(
                    constants.addUtf8Constant(Attribute.RUNTIME_INVISIBLE_ANNOTATIONS),
                    1,
                    new Annotation[] {new Annotation(type, 0, new ElementValue[0])}));
      }
    }
  }

  /** No compiler reads a private member's {@code @Nullable}, and sorted constants compress better. */
  private static void shrink(ProgramClass parsed) {
    parsed.accept(
        new AllMemberVisitor(
            new MemberAccessFilter(
                AccessConstants.PRIVATE,
                0,
                new NamedAttributeDeleter(Attribute.RUNTIME_VISIBLE_TYPE_ANNOTATIONS))));
    parsed.accept(new ConstantPoolShrinker());
    parsed.accept(new ConstantPoolSorter());
  }
}
