package dev.querybundle.maven;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.PluginContainer;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.codehaus.plexus.util.cli.CommandLineUtils;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystem;
import org.jspecify.annotations.Nullable;

/** A goal that runs one command of the command line, on the project's class path. */
// Maven sets the fields after it has called the constructor.
@SuppressWarnings("NullAway.Init")
public abstract class CommandMojo extends AbstractMojo {
  /** What a command works on. */
  enum Kind {
    /** Each module's bundles, with the driver that the compiler uses. */
    CHECKS,
    /** One module's files. */
    FILES,
    /** One module's database. */
    DATABASE,
    /** One module's database, on which it may run data steps. */
    MIGRATES
  }

  /** The database. Default: DATABASE_URL, from the environment or the module's .env file. */
  @Parameter(property = "querybundle.url")
  private @Nullable String url;

  /** The annotated package to work on, where there are several. */
  @Parameter(property = "querybundle.package")
  private @Nullable String packageName;

  /** The class that implements Schema.Steps, for migrations with data steps. */
  @Parameter(property = "querybundle.steps")
  private @Nullable String steps;

  /** The command's other arguments, as on the command line. Quotes keep spaces. */
  @Parameter(property = "querybundle.args")
  private @Nullable String args;

  /** Skips the goal. */
  @Parameter(property = "querybundle.skip")
  private boolean skip;

  @Inject private MavenSession session;
  @Inject private MavenProject project;
  @Inject private MojoExecution execution;
  @Inject private RepositorySystem repositories;
  @Inject private ProjectDependenciesResolver resolver;

  private final Kind kind;
  private final List<String> command;

  CommandMojo(Kind kind, String... command) {
    this.kind = kind;
    this.command = List.of(command);
  }

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    packageName = typed("querybundle.package").orElse(packageName);
    steps = typed("querybundle.steps").orElse(steps);
    if (skip || !isForThisModule()) {
      getLog().info("Skipping this module");
      return;
    }
    CompilerSettings compiler = new CompilerSettings(project);
    List<String> arguments = arguments(compiler);
    Map<String, String> environment = new HashMap<>();
    database().ifPresent(given -> environment.put("DATABASE_URL", given));
    compiler
        .option("querybundle.postgres.url")
        .ifPresent(given -> environment.put("QUERYBUNDLE_POSTGRES_URL", given));
    CommandClassPath classPath =
        new CommandClassPath(session, project, execution, repositories, resolver);
    new CommandProcess(
            project.getBasedir(), classPath.entries(kind != Kind.CHECKS), environment, getLog())
        .run(arguments);
  }

  /** Maven calls a goal in every module, and a revert must not run once for each. */
  private boolean isForThisModule() throws MojoFailureException {
    if (execution.getSource() != MojoExecution.Source.CLI) {
      // A parent's execution is inherited by modules that have no bundle too.
      return declaresExecution() || !BundleModules.among(List.of(project), packageName).isEmpty();
    }
    List<MavenProject> modules = BundleModules.among(session.getProjects(), packageName);
    if (modules.size() > 1 && kind != Kind.CHECKS) {
      throw new MojoFailureException(
          "several modules have a bundle; choose one with -pl or -Dquerybundle.package: "
              + modules.stream()
                  .map(MavenProject::getArtifactId)
                  .collect(Collectors.joining(", ")));
    }
    return modules.isEmpty()
        ? project.equals(session.getTopLevelProject())
        : modules.contains(project);
  }

  private boolean declaresExecution() {
    return !project.getPackaging().equals("pom")
        && Stream.ofNullable(project.getOriginalModel().getBuild())
            .flatMap(
                build ->
                    Stream.ofNullable(build.getPluginsAsMap().get(execution.getPlugin().getKey())))
            .anyMatch(
                plugin -> plugin.getExecutionsAsMap().containsKey(execution.getExecutionId()));
  }

  /**
   * What -D says, which Maven would drop in favour of the POM. A command that names a goal of this
   * plugin means that goal, and not an execution that runs on the way with a database of its own.
   */
  private Optional<String> typed(String property) {
    boolean isMeant =
        execution.getSource() == MojoExecution.Source.CLI
            || session.getGoals().stream().noneMatch(goal -> goal.contains("querybundle"));
    return Optional.ofNullable(isMeant ? session.getUserProperties().getProperty(property) : null);
  }

  private Optional<String> database() throws MojoFailureException {
    String named = typed("querybundle.url").orElse(url);
    // Maven turns a url that is empty, or a property that is not set, into no url.
    boolean isBroken = named == null ? hasUrlInPom() : named.isBlank() || named.contains("${");
    if (isBroken && (kind == Kind.DATABASE || kind == Kind.MIGRATES)) {
      throw new MojoFailureException(
          "querybundle.url is empty or refers to a property that is not set; name a database, or leave it out");
    }
    return Optional.ofNullable(isBroken ? null : named);
  }

  private boolean hasUrlInPom() {
    return project.getProperties().containsKey("querybundle.url")
        || Stream.<PluginContainer>of(project.getBuild(), project.getPluginManagement())
            .filter(Objects::nonNull)
            .flatMap(
                all -> Stream.ofNullable(all.getPluginsAsMap().get(execution.getPlugin().getKey())))
            .<ConfigurationContainer>flatMap(
                plugin ->
                    Stream.of(plugin, plugin.getExecutionsAsMap().get(execution.getExecutionId())))
            .filter(Objects::nonNull)
            .anyMatch(
                each ->
                    each.getConfiguration() instanceof Xpp3Dom dom && dom.getChild("url") != null);
  }

  private List<String> arguments(CompilerSettings compiler) throws MojoFailureException {
    List<String> given = given();
    Map<String, String> flags = new LinkedHashMap<>();
    Optional.ofNullable(packageName).ifPresent(name -> flags.put("--package", name));
    compiler
        .option("querybundle.root")
        .ifPresent(root -> flags.put("--root", Path.of(root).toAbsolutePath().toString()));
    if (kind == Kind.MIGRATES && steps != null) {
      if (!project.hasLifecyclePhase("compile")) {
        throw new MojoFailureException(
            "the data steps must be compiled in the same build, or old code would run; run: mvn compile querybundle:"
                + execution.getGoal());
      }
      flags.put("--steps", steps);
    }
    // The command line refuses a flag that is given twice.
    given.forEach(argument -> flags.remove(argument.replaceFirst("(?s)=.*", "")));
    List<String> arguments = new ArrayList<>(command);
    flags.forEach((flag, value) -> arguments.add(flag + "=" + value));
    arguments.addAll(given);
    return arguments;
  }

  private List<String> given() throws MojoFailureException {
    // Both count, since either may hold a limit such as --to.
    String text =
        Stream.concat(Stream.ofNullable(args), typed("querybundle.args").stream())
            .distinct()
            .collect(Collectors.joining(" "));
    try {
      return List.of(CommandLineUtils.translateCommandline(text));
    } catch (Exception unbalanced) {
      // Its message repeats the text, which may hold a password.
      throw new MojoFailureException("querybundle.args has a quote that is not closed");
    }
  }
}
