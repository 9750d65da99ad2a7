<?xml version="1.0" encoding="UTF-8"?>
<!-- The native half of the Maven build, for ${native.platform}. Maven supplies the properties. -->
<project name="native" basedir="..">
  <property name="work" location="${project.build.directory}/${native.platform}"/>
  <property name="libraries" location="${work}/jar/org/lyapunov4j/internal/${native.platform}"/>
  <property name="generated" location="${project.build.directory}/generated-sources/javacpp"/>
  <property name="preset" location="src/main/java/org/lyapunov4j/internal/BindingsPreset.java"/>
  <loadfile property="dependencies" srcFile="${project.build.directory}/runtime-${native.platform}.classpath"/>
  <property name="jspecify" location="${org.jspecify:jspecify:jar}"/>
  <condition property="cross">
    <not>
      <equals arg1="${native.platform}" arg2="${host.platform}"/>
    </not>
  </condition>
  <property file="packaging/platforms/${native.platform}.properties"/>
  <condition property="toolchain" value="${basedir}/cmake/${native.platform}.cmake" else="">
    <isset property="cross"/>
  </condition>
  <condition property="compiler" value="${cross.compiler}" else="${own.compiler}">
    <isset property="cross"/>
  </condition>
  <fail message="${native.platform} cannot be built on ${host.platform}. See docs/platforms.md.">
    <condition>
      <contains string="${compiler}" substring=".compiler}"/>
    </condition>
  </fail>

  <target name="fortran">
    <unzip dest="${work}/openblas" overwrite="false">
      <restrict>
        <path path="${dependencies}"/>
        <name name="**/openblas-*-${native.platform}.jar" handledirsep="true"/>
      </restrict>
      <patternset includes="**/${openblas.file}"/>
      <flattenmapper/>
    </unzip>
    <exec executable="cmake" failonerror="true">
      <arg line="-S cmake --no-warn-unused-cli"/>
      <arg value="-B${work}/cmake"/>
      <arg value="-DCMAKE_TOOLCHAIN_FILE=${toolchain}"/>
      <arg value="-DOPENBLAS_LIBRARY=${work}/openblas/${openblas.file}"/>
      <arg value="-DCMAKE_LIBRARY_OUTPUT_DIRECTORY=${libraries}"/>
      <arg value="-DSTRICT=${strict}"/>
    </exec>
    <exec executable="cmake" failonerror="true">
      <arg value="--build"/>
      <arg value="${work}/cmake"/>
      <arg line="--parallel 4"/>
    </exec>
    <uptodate property="bindings.current" targetfile="${libraries}/${glue.file}">
      <srcfiles dir="." includes="pom.xml packaging/native.xml packaging/platforms/* native/lyapunov4j*.h native/old_glibc.h src/main/java/**/BindingsPreset.java"/>
    </uptodate>
  </target>

  <macrodef name="javacpp">
    <attribute name="class"/>
    <attribute name="into"/>
    <sequential>
      <java classname="org.bytedeco.javacpp.tools.Builder" classpath="${dependencies}" fork="true" failonerror="true">
        <arg value="-cp"/>
        <arg path="${work}/preset:${dependencies}"/>
        <arg value="-d"/>
        <arg value="@{into}"/>
        <arg line="-properties ${javacpp.properties} -Dplatform.compiler=${compiler} ${javacpp.options}"/>
        <arg value="-Dplatform.includepath=${basedir}/native"/>
        <arg value="-Xcompiler"/>
        <arg value="-L${libraries}"/>
        <arg value="@{class}"/>
      </java>
    </sequential>
  </macrodef>

  <macrodef name="javac-17">
    <element name="arguments" implicit="true"/>
    <sequential>
      <exec executable="${java.home}/bin/javac" failonerror="true">
        <arg line="--release 17 -proc:none"/>
        <arguments/>
      </exec>
    </sequential>
  </macrodef>

  <target name="libraries" depends="fortran" unless="bindings.current">
    <javac-17>
      <arg value="-cp"/>
      <arg path="${dependencies}:${jspecify}"/>
      <arg value="-d"/>
      <arg value="${work}/preset"/>
      <arg value="${preset}"/>
    </javac-17>
    <javacpp class="org.lyapunov4j.internal.BindingsPreset" into="${generated}"/>
    <javac-17>
      <arg value="-cp"/>
      <arg path="${work}/preset:${dependencies}:${jspecify}"/>
      <arg value="-d"/>
      <arg value="${work}/preset"/>
      <arg value="${generated}/org/lyapunov4j/internal/Bindings.java"/>
    </javac-17>
    <javacpp class="org.lyapunov4j.internal.Bindings" into="${libraries}"/>
  </target>

  <!-- The jar is a module that provides a service, so the module system resolves it without being told to. -->
  <target name="jar">
    <loadresource property="platform.module">
      <string value="${native.platform}"/>
      <filterchain>
        <replacestring from="-" to="."/>
      </filterchain>
    </loadresource>
    <copy todir="${work}/module" flatten="true">
      <fileset dir="packaging/native-module"/>
      <filterset>
        <filter token="platform" value="${platform.module}"/>
      </filterset>
    </copy>
    <javac-17>
      <arg value="--module-path"/>
      <arg path="${project.build.outputDirectory}:${dependencies}:${jspecify}"/>
      <arg line="-Xlint:-module"/>
      <arg value="-d"/>
      <arg value="${work}/jar"/>
      <arg value="${work}/module/module-info.java"/>
      <arg value="${work}/module/Provider.java"/>
    </javac-17>
    <jar destfile="${native.jar}" basedir="${work}/jar" excludes="**/*jnijavacpp.* META-INF/native-image/**">
      <metainf file="LICENSE"/>
      <zipfileset file="packaging/notices/eigen.txt" fullpath="third-party/eigen/Eigen.txt"/>
      <zipfileset dir="/usr/share/doc/libeigen3-dev" includes="copyright" prefix="third-party/eigen" erroronmissingdir="false"/>
      <!-- Only the DLLs have a run-time library linked in whose licence asks for this. -->
      <zipfileset dir="${mingw.documents}" includes="copyright" prefix="third-party/mingw-w64" erroronmissingdir="false"/>
    </jar>
  </target>
</project>
