<?xml version="1.0" encoding="UTF-8"?>
<!-- The command for ${native.platform} as one jar, with the licences of all that is in it. -->
<project name="runnable-jar" basedir=".." default="jar">
  <loadfile property="dependencies" srcFile="${project.build.directory}/runtime-${native.platform}.classpath"/>
  <property name="notices" location="${project.build.directory}/${native.platform}/notices"/>
  <property name="unpacked" location="${project.build.directory}/${native.platform}/unpacked"/>
  <property name="texts" location="${notices}/third-party"/>

  <macrodef name="from-jar">
    <attribute name="group"/>
    <attribute name="artifact"/>
    <sequential>
      <unzip src="${@{group}:@{artifact}:jar}" dest="${texts}/@{artifact}">
        <patternset includes="**/LICENSE* **/NOTICE*"/>
        <flattenmapper/>
      </unzip>
    </sequential>
  </macrodef>

  <!-- bytedeco's jar has no licence file, but each header in it starts with its authors' terms. -->
  <macrodef name="from-header">
    <attribute name="header"/>
    <attribute name="platform" default="${native.platform}"/>
    <attribute name="to"/>
    <sequential>
      <copy tofile="${texts}/@{to}">
        <zipentry zipfile="${org.bytedeco:openblas:jar:@{platform}}" name="org/bytedeco/openblas/@{platform}/include/@{header}"/>
        <filterchain>
          <tokenfilter>
            <filetokenizer/>
            <replaceregex pattern="^.*?(/\*.*?\*/)\s*#.*" replace="\1&#10;" flags="s"/>
          </tokenfilter>
        </filterchain>
      </copy>
    </sequential>
  </macrodef>

  <!-- No jar has these texts. Only Debian and Ubuntu keep them here, and bin/release insists on them. -->
  <macrodef name="from-system">
    <attribute name="file"/>
    <attribute name="to"/>
    <sequential>
      <copy file="/usr/share/@{file}" tofile="${texts}/@{to}" failonerror="false"/>
    </sequential>
  </macrodef>

  <target name="notices">
    <delete dir="${notices}"/>
    <copy file="LICENSE" todir="${notices}"/>
    <concat destfile="${notices}/THIRD-PARTY.txt">
      <file file="packaging/notices/all.txt"/>
      <fileset dir="packaging/notices" includes="${native.platform}.txt"/>
    </concat>
    <from-jar group="io.jhdf" artifact="jhdf"/>
    <from-jar group="org.slf4j" artifact="slf4j-api"/>
    <from-jar group="org.apache.commons" artifact="commons-lang3"/>
    <from-jar group="com.ning" artifact="compress-lzf"/>
    <copy file="${texts}/commons-lang3/LICENSE.txt" tofile="${texts}/Apache-2.0.txt"/>
    <from-header header="cblas.h" to="openblas/OpenBLAS.txt"/>
    <from-header header="f77blas.h" to="openblas/GotoBLAS.txt"/>
    <from-header header="lapacke.h" to="openblas/LAPACKE.txt"/>
    <from-system file="doc/liblapack3/copyright" to="openblas/LAPACK.txt"/>
    <from-system file="doc/libgfortran5/copyright" to="gcc/copyright.txt"/>
    <from-system file="common-licenses/GPL-3" to="gcc/GPL-3.txt"/>
    <from-system file="common-licenses/LGPL-2.1" to="gcc/LGPL-2.1.txt"/>
  </target>

  <!-- To copy straight from the jars, Ant would open one anew for each of its entries. -->
  <target name="unpack">
    <delete dir="${unpacked}"/>
    <unzip dest="${unpacked}">
      <path path="${project.build.directory}/${project.artifactId}-${project.version}.jar:${native.jar}:${dependencies}"/>
    </unzip>
  </target>

  <target name="jar" depends="notices,unpack">
    <jar destfile="${project.build.directory}/lyap-${native.platform}.jar" basedir="${notices}" duplicate="preserve" level="1">
      <manifest>
        <attribute name="Main-Class" value="org.lyapunov4j.cli.Lyap"/>
        <attribute name="Enable-Native-Access" value="ALL-UNNAMED"/>
      </manifest>
      <restrict>
        <fileset dir="${unpacked}"/>
        <none>
          <name regex="(META-INF/)?(LICENSE|NOTICE)(\.txt)?$"/>
          <name name="**/module-info.class"/>
          <name name="module-info.class"/>
          <name name="META-INF/MANIFEST.MF"/>
          <name name="META-INF/native-image/**"/>
          <name name="org/bytedeco/openblas/*/include/**"/>
          <name regex="org/bytedeco/openblas/.*(jniopenblas(_full)?\.\w+|\.(obj|exp|lib))$"/>
          <!-- Native code under other terms, which the command runs without. -->
          <name regex="net/jpountz/.*\.(so|dylib|dll)$"/>
          <name regex="org/bytedeco/javacpp/.*/(concrt|libomp|vcomp)140.*\.dll$"/>
        </none>
      </restrict>
    </jar>
    <delete dir="${unpacked}"/>
  </target>
</project>
