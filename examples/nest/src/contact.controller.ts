import { Body, Controller, Get, Header, HttpCode, Post, Req } from "@nestjs/common";
import type { RoutePolicy } from "postern";
import { PosternService, Protect } from "postern/nest";
import { contactPage } from "../../contact/page.js";

// A refused visitor gets a page that keeps their message, and sends it on once they pass.
const CONTACT: RoutePolicy = { action: "contact", onFailure: "challenge" };

@Controller()
export class ContactController {
  constructor(private readonly captcha: PosternService) {}

  @Get()
  @Header("content-type", "text/html; charset=utf-8")
  async form(@Req() request: unknown): Promise<string> {
    return contactPage("NestJS", await this.captcha.html(request, CONTACT));
  }

  @Post("contact")
  @Protect(CONTACT)
  @HttpCode(200)
  @Header("content-type", "text/html; charset=utf-8")
  async send(@Req() request: unknown, @Body("message") message: unknown): Promise<string> {
    return contactPage("NestJS", await this.captcha.html(request, CONTACT), message);
  }
}
