<?xml version="1.0" encoding="UTF-8"?>
<!-- What a Maven repository holds besides the API jar and the native jars: the POMs that users see, and the small jars. -->
<project name="distribution" basedir=".." default="all">
  <!-- Repeats the text for each platform, whose name takes the place of \1. -->
  <macrodef name="for-each-platform">
    <attribute name="property"/>
    <attribute name="text"/>
    <sequential>
      <loadresource property="@{property}">
        <string value="${installed.platforms}"/>
        <filterchain>
          <replaceregex pattern="([^,]+),?" replace="@{text}" flags="g"/>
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
    <for-each-platform property="native.dependencies" text="${native.dependency}"/>
    <for-each-platform property="each.classifier" text="    &lt;classifier.\1>\1&lt;/classifier.\1>&#10;"/>
    <for-each-platform property="one.classifier" text="        &lt;classifier.\1>$\{javacpp.platform}&lt;/classifier.\1>&#10;"/>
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
    <jar destfile="${project.build.directory}/native-sources.jar" basedir="." includes="cmake/** fortran/** native/**">
      <metainf file="LICENSE"/>
    </jar>
    <!-- Maven Central wants sources and Javadoc beside every jar, even one that has none. -->
    <echo file="${project.build.directory}/pointer/README.txt"
          message="The Java sources and their Javadoc are those of ${project.groupId}:${project.artifactId}.&#10;"/>
    <jar destfile="${project.build.directory}/pointer.jar" basedir="${project.build.directory}/pointer"/>
  </target>
</project>
