<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- A classifier per platform. They are not classifiers of the API jar, since Gradle drops a dependency on oneself. -->
  <groupId>${project.groupId}</groupId>
  <artifactId>${project.artifactId}-native</artifactId>
  <version>${project.version}</version>
  <packaging>pom</packaging>
  <name>${project.name}-native</name>
  <description>The native libraries of lyapunov4j</description>
  <licenses>
    <license>
      <name>BSD-3-Clause</name>
      <url>https://opensource.org/license/bsd-3-clause</url>
    </license>
  </licenses>
</project>
