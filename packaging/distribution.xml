<?xml version="1.0" encoding="UTF-8"?>
<!-- What is shipped besides the two jars: the POMs that users see, and the command as one runnable jar. -->
<project name="distribution" basedir=".." default="all">
  <loadfile property="dependencies" srcFile="${project.build.directory}/runtime-${native.platform}.classpath"/>

  <macrodef name="native-dependencies">
    <attribute name="property"/>
    <attribute name="platforms"/>
    <sequential>
      <loadresource property="@{property}">
        <string value="@{platforms}"/>
        <filterchain>
          <replaceregex pattern="([^,]+),?" replace="${native.dependency}" flags="g"/>
        </filterchain>
      </loadresource>
    </sequential>
  </macrodef>

  <target name="all">
    <loadresource property="native.dependency">
      <file file="packaging/native-dependencies.xml"/>
      <filterchain>
        <expandproperties/>
      </filterchain>
    </loadresource>
    <native-dependencies property="dependencies.of.host" platforms="${host.platform}"/>
    <native-dependencies property="dependencies.of.all" platforms="${installed.platforms}"/>
    <copy todir="${project.build.directory}" overwrite="true">
      <fileset dir="packaging" includes="*-pom.xml"/>
      <filterchain>
        <expandproperties/>
      </filterchain>
    </copy>
    <!-- As with bytedeco's, the jar is empty. It spares users a <type>pom</type>. -->
    <jar destfile="${project.build.directory}/${project.artifactId}-platform-${project.version}.jar">
      <manifest>
        <attribute name="Automatic-Module-Name" value="org.lyapunov4j.platform"/>
      </manifest>
    </jar>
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
          <name regex="org/bytedeco/openblas/.*(jniopenblas(_full)?\.\w+|\.(obj|exp|lib))$"/>
        </none>
      </restrict>
    </jar>
  </target>
</project>
