import { Body, type CanActivate, Controller, type ExecutionContext, Get, Inject, Injectable, Param, Post } from '@nestjs/common';
import { Member } from './member';
import { MembersService } from './members.service';

@Controller('members')
export class MembersController {
  constructor(private readonly members: MembersService) {}

  @Get(':id')
  find(@Param('id') id: string): Promise<Member> {
    return this.members.find(+id);
  }

  @Post()
  invite(@Body() body: { email: string }): Promise<void> {
    return this.members.invite(body.email);
  }
}

@Injectable()
export class Reminders {
  @Inject() private readonly members!: MembersService;

  async send(email: string): Promise<void> {
    await this.members.invite(email);
  }
}

@Injectable()
export class AdminGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest();
    return request.user.role === 'admin';
  }
}
