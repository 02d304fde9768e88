<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.kafkabench</groupId>
    <artifactId>kafkabench</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kafkabench-protocol</artifactId>
  <description>The documents that a driver and its workers exchange. This is not a public API.</description>
  <dependencies>
    <dependency>
      <groupId>io.kafkabench</groupId>
      <artifactId>kafkabench-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-text</artifactId>
      <version>1.14.0</version>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
      <version>2.5</version>
    </dependency>
  </dependencies>
</project>
