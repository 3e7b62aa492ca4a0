package dev.querybundle.processor.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.SourceVersion;

/**
 * Turns users' names into Java's. The rules are part of the generated API, so they never change.
 */
public final class JavaNames {
  /** The most characters of a component, a method or a constant. */
  public static final int LONGEST_MEMBER = 200;

  private static final Set<String> RESERVED_MEMBERS =
      split("builder build clone equals finalize getClass hashCode notify notifyAll toString wait");

  // Listed, not looked up, so that the output is the same on every JDK and with every release.
  private static final Set<String> RESERVED_TYPES =
      split(
          """
          Queries Schema Row Params Builder
          Bundle Converter Db DbOptions Dialect ErrorCode Like Patch QueryBundle QueryException
          QueryListener TransactionOptions ViolationException ValueSteps
          AbstractMethodError Appendable ArithmeticException ArrayIndexOutOfBoundsException
          ArrayStoreException AssertionError AutoCloseable Boolean BootstrapMethodError Byte
          CharSequence Character Class ClassCastException ClassCircularityError ClassFormatError
          ClassLoader ClassNotFoundException ClassValue CloneNotSupportedException Cloneable
          Comparable Compiler Deprecated Double Enum EnumConstantNotPresentException Error Exception
          ExceptionInInitializerError Float FunctionalInterface IO IllegalAccessError
          IllegalAccessException IllegalArgumentException IllegalCallerException
          IllegalMonitorStateException IllegalStateException IllegalThreadStateException
          IncompatibleClassChangeError IndexOutOfBoundsException InheritableThreadLocal
          InstantiationError InstantiationException Integer InternalError InterruptedException
          Iterable LayerInstantiationException LinkageError Long MatchException Math Module
          ModuleLayer NegativeArraySizeException NoClassDefFoundError NoSuchFieldError
          NoSuchFieldException NoSuchMethodError NoSuchMethodException NullPointerException Number
          NumberFormatException Object OutOfMemoryError Override Package Process ProcessBuilder
          ProcessHandle Readable Record ReflectiveOperationException Runnable Runtime
          RuntimeException RuntimePermission SafeVarargs ScopedValue SecurityException
          SecurityManager Short StableValue StackOverflowError StackTraceElement StackWalker
          StrictMath String StringBuffer StringBuilder StringIndexOutOfBoundsException
          SuppressWarnings System Thread ThreadDeath ThreadGroup ThreadLocal Throwable
          TypeNotPresentException UnknownError UnsatisfiedLinkError UnsupportedClassVersionError
          UnsupportedOperationException VerifyError VirtualMachineError Void WrongThreadException
          """);

  private JavaNames() {}

  /** A type's name, such as {@code GetUser}; empty if the name has no letter or digit. */
  public static String type(String name) {
    return unreserved(
        legal(words(name).stream().map(JavaNames::capitalized).collect(Collectors.joining())));
  }

  /** A name that the user chose for a type: kept if it already looks like one. */
  public static String chosenType(String name) {
    return name.matches("\\p{Lu}[\\p{L}\\p{Nd}]*") ? unreserved(name) : type(name);
  }

  /** A class inside another, which Java forbids to share a name with any around it. */
  public static JavaClass nested(JavaClass outer, String name) {
    return outer.simpleNames().contains(name) ? nested(outer, name + "_") : outer.nested(name);
  }

  /** A component's name, such as {@code userId}; empty if the name has no letter or digit. */
  public static String member(String name) {
    StringBuilder camel = new StringBuilder();
    for (String word : words(name)) {
      camel.append(camel.isEmpty() ? word.toLowerCase(Locale.ROOT) : capitalized(word));
    }
    String member = legal(camel.toString());
    boolean reserved =
        SourceVersion.isKeyword(member, SourceVersion.RELEASE_17)
            || RESERVED_MEMBERS.contains(member);
    return reserved ? member + "_" : member;
  }

  /** A constant's name, such as {@code VERY_BUSY}; empty if the name has no letter or digit. */
  public static String constant(String name) {
    return legal(String.join("_", words(name)).toUpperCase(Locale.ROOT));
  }

  /**
   * The values by their constants' names; {@code VALUE_n} for one that is empty, taken or too long.
   */
  public static Map<String, String> constants(List<String> values) {
    Map<String, String> constants = new LinkedHashMap<>();
    for (String value : values) {
      String name = value.length() > LONGEST_MEMBER ? "" : constant(value);
      for (int n = constants.size() + 1; name.isEmpty() || constants.containsKey(name); n++) {
        name = "VALUE_" + n;
      }
      constants.put(name, value);
    }
    return constants;
  }

  /**
   * What is left of a name without its case and punctuation, so that two spellings compare equal.
   */
  public static String essence(String name) {
    return String.join("", words(name)).toLowerCase(Locale.ROOT);
  }

  private static List<String> words(String name) {
    int[] points = name.codePoints().toArray();
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    for (int at = 0; at <= points.length; at++) {
      boolean inWord =
          at < points.length
              && (Character.isLetterOrDigit(points[at]) || (!word.isEmpty() && isMark(points[at])));
      if (!word.isEmpty() && (!inWord || startsWord(points, at))) {
        words.add(word.toString());
        word.setLength(0);
      }
      if (inWord) {
        word.appendCodePoint(points[at]);
      }
    }
    return words;
  }

  private static boolean startsWord(int[] points, int at) {
    boolean lowerFollows = at + 1 < points.length && Character.isLowerCase(points[at + 1]);
    return Character.isUpperCase(points[at])
        && (!Character.isUpperCase(points[at - 1]) || lowerFollows);
  }

  private static boolean isMark(int point) {
    int type = Character.getType(point);
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }

  private static String capitalized(String word) {
    int first = word.codePointAt(0);
    return Character.toString(Character.toUpperCase(first))
        + word.substring(Character.charCount(first)).toLowerCase(Locale.ROOT);
  }

  private static String legal(String name) {
    return name.isEmpty() || Character.isJavaIdentifierStart(name.codePointAt(0))
        ? name
        : "_" + name;
  }

  private static String unreserved(String type) {
    return RESERVED_TYPES.contains(type) ? type + "_" : type;
  }

  private static Set<String> split(String names) {
    return Set.of(names.strip().split("\\s+"));
  }
}
