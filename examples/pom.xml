<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.querybundle</groupId>
    <artifactId>querybundle-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>querybundle-examples</artifactId>
  <packaging>pom</packaging>
  <name>QueryBundle examples</name>

  <modules>
    <module>manual</module>
    <module>music-store</module>
    <module>blog</module>
    <module>web-api</module>
  </modules>

  <properties>
    <gpg.skip>true</gpg.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
    <!-- Build with -Dquerybundle.analysis=write to refresh the saved analyses. -->
    <querybundle.analysis>auto</querybundle.analysis>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.querybundle</groupId>
      <artifactId>querybundle-runtime</artifactId>
    </dependency>
    <!-- Has Maven build the processor first; an application outside this build needs no such entry. -->
    <dependency>
      <groupId>dev.querybundle</groupId>
      <artifactId>querybundle-processor</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>dev.querybundle</groupId>
              <artifactId>querybundle-processor</artifactId>
              <version>${project.version}</version>
            </path>
          </annotationProcessorPaths>
          <compilerArgs combine.children="append">
            <arg>-Aquerybundle.analysis=${querybundle.analysis}</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <!-- With no package-info.class, Maven compiles on every build and sees edits to the JSON. -->
      <plugin>
        <artifactId>maven-clean-plugin</artifactId>
        <executions>
          <execution>
            <id>always-compile</id>
            <phase>initialize</phase>
            <goals>
              <goal>clean</goal>
            </goals>
            <configuration>
              <excludeDefaultDirectories>true</excludeDefaultDirectories>
              <filesets>
                <fileset>
                  <directory>${project.build.directory}</directory>
                  <includes>
                    <include>*classes/**/package-info.class</include>
                  </includes>
                </fileset>
              </filesets>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Apart, so that other builds do not wait for the peers' libraries. -->
    <profile>
      <id>benchmarks</id>
      <modules>
        <module>benchmarks</module>
      </modules>
    </profile>
    <!-- Apart, since they need Gradle, a second JDK and Spring Boot. Run them with install. -->
    <profile>
      <id>build-tests</id>
      <modules>
        <module>spring-boot</module>
        <module>build-tests</module>
      </modules>
    </profile>
  </profiles>
</project>
