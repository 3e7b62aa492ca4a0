package dev.querybundle.maven;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.DependencyResolutionResult;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.DependencyFilter;
import org.eclipse.aether.resolution.DependencyRequest;

/**
 * The class path of a command. Maven's own resolution is not asked for, since it fails on a module
 * of this build that has not been compiled, and a command needs one only for data steps.
 */
record CommandClassPath(
    MavenSession session,
    MavenProject project,
    MojoExecution execution,
    RepositorySystem repositories,
    ProjectDependenciesResolver resolver) {
  private static final Set<String> DRIVERS =
      Set.of("org.xerial:sqlite-jdbc", "org.postgresql:postgresql");

  /**
   * The processor path, the plugin, and then the project, whose libraries may be older than those
   * that the processor needs.
   *
   * @param ownDriver whether the project's JDBC driver comes before the processor's
   */
  List<File> entries(boolean ownDriver) throws MojoExecutionException {
    List<Artifact> libraries = libraries();
    List<File> entries = new ArrayList<>();
    libraries.stream()
        .filter(
            each -> ownDriver && DRIVERS.contains(each.getGroupId() + ":" + each.getArtifactId()))
        .forEach(driver -> entries.add(driver.getFile()));
    entries.addAll(processorPath());
    execution
        .getMojoDescriptor()
        .getPluginDescriptor()
        .getArtifacts()
        .forEach(each -> entries.add(each.getFile()));
    entries.add(new File(project.getBuild().getOutputDirectory()));
    libraries.forEach(each -> entries.add(each.getFile()));
    session
        .getProjectDependencyGraph()
        .getUpstreamProjects(project, true)
        .forEach(module -> entries.add(new File(module.getBuild().getOutputDirectory())));
    return entries.stream().distinct().toList();
  }

  private List<Artifact> libraries() throws MojoExecutionException {
    try {
      DependencyResolutionResult result =
          resolver.resolve(
              new DefaultDependencyResolutionRequest(project, session.getRepositorySession())
                  .setResolutionFilter(outsideThisBuild()));
      return result.getResolvedDependencies().stream().map(Dependency::getArtifact).toList();
    } catch (DependencyResolutionException e) {
      throw new MojoExecutionException(e.getMessage(), e);
    }
  }

  private List<File> processorPath() throws MojoExecutionException {
    CollectRequest request =
        new CollectRequest(
            new CompilerSettings(project).processorPath(),
            null,
            project.getRemoteProjectRepositories());
    try {
      return repositories
          .resolveDependencies(
              session.getRepositorySession(), new DependencyRequest(request, outsideThisBuild()))
          .getArtifactResults()
          .stream()
          .map(result -> result.getArtifact().getFile())
          .toList();
    } catch (org.eclipse.aether.resolution.DependencyResolutionException e) {
      throw new MojoExecutionException("Cannot resolve the processor path: " + e.getMessage(), e);
    }
  }

  private DependencyFilter outsideThisBuild() {
    return (node, parents) -> node.getArtifact() == null || !isInThisBuild(node.getArtifact());
  }

  private boolean isInThisBuild(Artifact artifact) {
    return session.getProjects().stream()
        .anyMatch(
            module ->
                module.getGroupId().equals(artifact.getGroupId())
                    && module.getArtifactId().equals(artifact.getArtifactId())
                    && module.getVersion().equals(artifact.getBaseVersion()));
  }
}
