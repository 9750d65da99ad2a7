<?xml version="1.0" encoding="UTF-8"?>
<!-- What is shipped besides the two jars: the POMs that users see, and the command as one runnable jar. -->
<project name="distribution" basedir=".." default="all">
  <loadfile property="dependencies" srcFile="${project.build.directory}/runtime-${native.platform}.classpath"/>

  <target name="all">
    <copy todir="${project.build.directory}" overwrite="true">
      <fileset dir="packaging" includes="*-pom.xml"/>
      <filterchain>
        <expandproperties/>
      </filterchain>
    </copy>
    <jar destfile="${project.build.directory}/lyap-${native.platform}.jar" duplicate="preserve" level="1">
      <manifest>
        <attribute name="Main-Class" value="org.lyapunov4j.cli.Lyap"/>
        <attribute name="Enable-Native-Access" value="ALL-UNNAMED"/>
      </manifest>
      <restrict>
        <archives>
          <zips>
            <path path="${project.build.directory}/${project.artifactId}-${project.version}.jar:${native.jar}:${dependencies}"/>
          </zips>
        </archives>
        <none>
          <name name="**/module-info.class"/>
          <name name="module-info.class"/>
          <name name="META-INF/MANIFEST.MF"/>
          <name name="META-INF/native-image/**"/>
          <name name="org/bytedeco/openblas/*/include/**"/>
          <name name="**/libjniopenblas.so"/>
          <name name="**/libjniopenblas_full.so"/>
        </none>
      </restrict>
    </jar>
  </target>
</project>
