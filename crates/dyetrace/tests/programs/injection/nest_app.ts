import { Body, Controller, Get, Injectable, Param, Post, Query, Redirect, Req, Res } from "@nestjs/common";
import { Request, Response } from "express";
import { DataSource } from "typeorm";

class NewRope {
  fibre: string;
  metres: number;
}

@Injectable()
class Ropes {
  constructor(private readonly source: DataSource) {}

  byFibre(fibre: string) {
    return this.source.query(`SELECT * FROM ropes WHERE fibre = '${fibre}'`); // expect: sql-injection
  }

  bound(fibre: string) {
    return this.source.query("SELECT * FROM ropes WHERE fibre = $1", [fibre]);
  }

  longerThan(metres: number) {
    return this.source.query(`SELECT * FROM ropes WHERE metres > ${metres}`);
  }
}

@Controller("ropes")
export class RopesController {
  constructor(private readonly ropes: Ropes) {}

  @Get()
  list(@Query("fibre") fibre: string, @Query("metres") metres: number) {
    return [this.ropes.byFibre(fibre), this.ropes.bound(fibre), this.ropes.longerThan(metres)];
  }

  @Post()
  add(@Body() rope: NewRope) {
    this.ropes.longerThan(rope.metres);
    eval(rope.fibre); // expect: code-injection
    return rope;
  }

  @Get(":name")
  page(@Param("name") name: string) {
    return `<h1>${name}</h1>`; // expect: xss
  }

  @Get("away")
  @Redirect()
  away(@Query("to") to: string) {
    return { url: to }; // expect: open-redirect
  }

  @Get("raw")
  raw(@Req() asked: Request, @Res() answer: Response) {
    answer.send(`<p>${asked.query.knot}</p>`); // expect: xss
  }
}
