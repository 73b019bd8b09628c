import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { FastifyAdapter } from "@nestjs/platform-fastify";
import { createGate } from "postern";
import { PosternModule } from "postern/nest";
import { ContactController } from "./contact.controller.js";

@Module({ imports: [PosternModule.forRoot(() => createGate())], controllers: [ContactController] })
class AppModule {}

// The same app runs on either platform.
const app = await (process.env.PLATFORM === "fastify"
  ? NestFactory.create(AppModule, new FastifyAdapter())
  : NestFactory.create(AppModule));
await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
