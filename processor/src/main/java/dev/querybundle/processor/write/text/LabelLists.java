package dev.querybundle.processor.write.text;

import com.palantir.javapoet.CodeBlock;
import java.util.List;
import java.util.stream.Stream;

/** How one method writes the labels of enums, as arguments of {@code String...}. */
public enum LabelLists {
  /** Each label is an argument, which takes some bytes of the 64 KB that a method may have. */
  EXPANDED,
  /** One text that is split when it is used, whatever the number of labels. */
  JOINED;

  private static final int MOST_EXPANDED = 500;

  /** The form for a method that holds all these lists. */
  public static LabelLists suiting(Stream<List<String>> lists) {
    return lists.mapToLong(List::size).sum() > MOST_EXPANDED ? JOINED : EXPANDED;
  }

  public CodeBlock arguments(List<String> labels) {
    for (String separator : this == JOINED ? List.of("\n", "\0") : List.<String>of()) {
      if (labels.stream().noneMatch(label -> label.contains(separator))) {
        return CodeBlock.of(
            "$L.split($L, -1)",
            JavaText.string(String.join(separator, labels)),
            JavaText.string(separator));
      }
    }
    return labels.stream().map(JavaText::string).collect(CodeBlock.joining(",$W"));
  }
}
