<plugin>
  <artifactId>maven-antrun-plugin</artifactId>
  <version>3.2.0</version>
  <executions>
    <execution>
      <phase>process-resources</phase>
      <goals><goal>run</goal></goals>
      <configuration>
        <target>
          <mkdir dir="target/classes"/>
          <dependset>
            <sources>
              <fileset dir="." includes="pom.xml,src/**/*.json,src/**/*.jsonc,src/**/*.sql"/>
              <dirset dir="." includes="src/**"/>
            </sources>
            <targetfileset dir="target" includes="*classes/**/package-info.class"/>
          </dependset>
        </target>
      </configuration>
    </execution>
  </executions>
</plugin>
