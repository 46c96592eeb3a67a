<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.intersample</groupId>
    <artifactId>intersample</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>examples</artifactId>
  <description>One runner for each paper, problem files and design scripts.</description>
  <dependencies>
    <dependency>
      <groupId>org.intersample</groupId>
      <artifactId>lifting</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.intersample</groupId>
      <artifactId>io</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
