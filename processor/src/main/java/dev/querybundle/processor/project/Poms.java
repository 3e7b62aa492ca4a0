package dev.querybundle.processor.project;

import dev.querybundle.processor.read.Located;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A module's {@code pom.xml} and those of its parents that lie in the source tree, nearest first.
 * Maven tells a processor nothing of them.
 */
public record Poms(Path module, List<Element> projects) {
  private static final Pattern PROPERTY = Pattern.compile("\\$\\{([^}]+)}");
  private static final int DEEPEST = 10;

  public static Poms of(SourceSet sources) {
    Path module = sources.module();
    if (module == null) {
      return new Poms(sources.javaRoot(), List.of());
    }
    List<Element> projects = new ArrayList<>();
    Optional<Path> next = Optional.of(module.resolve("pom.xml"));
    while (next.isPresent() && projects.size() < DEEPEST) {
      Path file = next.get();
      Optional<Element> project = parse(file);
      project.ifPresent(projects::add);
      next = project.flatMap(child -> parentOf(child, file));
    }
    return new Poms(module, projects);
  }

  /** The resource folders that are named and exist, except those copied under another path. */
  List<Path> resourceFolders(boolean forTests) {
    return all(forTests ? "testResource" : "resource")
        .filter(resource -> child(resource, "targetPath").isEmpty())
        .flatMap(resource -> child(resource, "directory").stream())
        .flatMap(directory -> folder(text(directory)).stream())
        .toList();
  }

  /** The folder that every build passes as {@code -Aquerybundle.root}, whatever its profiles. */
  Optional<Path> root() {
    String option = "-A" + ProcessorOptions.ROOT + "=";
    return all("compilerArgs")
        .filter(arguments -> !isInside(arguments, "profile") && !isInside(arguments, "execution"))
        .flatMap(arguments -> elements(arguments.getChildNodes()))
        .map(Poms::text)
        .filter(argument -> argument.startsWith(option))
        .findFirst()
        .flatMap(argument -> folder(argument.substring(option.length())));
  }

  /** Whether the nearest POM with an element of this name gives it this value. */
  public boolean sets(String name, String value) {
    return all(name).findFirst().filter(element -> text(element).equals(value)).isPresent();
  }

  /** Whether a pattern of the clean plugin or of Ant holds this text. */
  public boolean hasPattern(String part) {
    return all("include").anyMatch(include -> text(include).contains(part))
        || all("*").anyMatch(element -> element.getAttribute("includes").contains(part));
  }

  private Optional<Path> folder(String written) {
    return Optional.of(expand(written, DEEPEST))
        .filter(name -> !name.isBlank())
        .flatMap(name -> Located.resolve(module, name))
        .filter(
            folder -> Files.isDirectory(folder) && !folder.startsWith(module.resolve("target")));
  }

  private static boolean isInside(Node node, String name) {
    return Stream.iterate(node, Objects::nonNull, Node::getParentNode)
        .anyMatch(each -> each.getNodeName().equals(name));
  }

  private String expand(String text, int depth) {
    return depth == 0
        ? text
        : PROPERTY
            .matcher(text)
            .replaceAll(
                use -> Matcher.quoteReplacement(property(use.group(1), depth).orElse(use.group())));
  }

  private Optional<String> property(String name, int depth) {
    return switch (name) {
      case "basedir", "project.basedir" -> Optional.of(module.toString());
      case "project.parent.basedir" -> Optional.of(module.resolve("..").toString());
      case "maven.multiModuleProjectDirectory" -> Optional.ofNullable(System.getProperty(name));
      default ->
          all("properties")
              .flatMap(properties -> child(properties, name).stream())
              .findFirst()
              .map(value -> expand(text(value), depth - 1));
    };
  }

  private Stream<Element> all(String name) {
    return projects.stream().flatMap(project -> elements(project.getElementsByTagName(name)));
  }

  private static Optional<Path> parentOf(Element project, Path file) {
    return child(project, "parent")
        .map(parent -> child(parent, "relativePath").map(Poms::text).orElse(".."))
        .filter(relative -> !relative.isEmpty())
        .flatMap(relative -> Located.resolve(file.resolveSibling(""), relative))
        .map(found -> Files.isDirectory(found) ? found.resolve("pom.xml") : found);
  }

  private static Optional<Element> parse(Path file) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      // The default handler prints what it also throws.
      builder.setErrorHandler(new DefaultHandler());
      return Optional.of(builder.parse(file.toFile()).getDocumentElement());
    } catch (IOException | SAXException | ParserConfigurationException noPom) {
      return Optional.empty();
    }
  }

  private static Optional<Element> child(Element parent, String name) {
    return elements(parent.getChildNodes())
        .filter(element -> element.getTagName().equals(name))
        .findFirst();
  }

  private static Stream<Element> elements(NodeList nodes) {
    return IntStream.range(0, nodes.getLength())
        .mapToObj(nodes::item)
        .filter(Element.class::isInstance)
        .map(Element.class::cast);
  }

  private static String text(Element element) {
    return element.getTextContent().strip();
  }
}
