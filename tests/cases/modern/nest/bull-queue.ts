import { InjectQueue, OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import { Job, Queue } from 'bullmq';
export abstract class Alarms { abstract raise(text: string): void; }
@Injectable()
export class Invoices {
  constructor(@InjectQueue('invoices') private readonly queue: Queue<{ order: number }>) {}
  async send(order: number) { const job = await this.queue.add('send', { order }, { attempts: 3 }); return job.id; }
}
@Processor('invoices')
export class InvoiceWorker extends WorkerHost {
  constructor(private readonly alarms: Alarms) { super(); }
  async process(job: Job<{ order: number }, string, 'send' | 'void'>) {
    switch (job.name) {
      case 'send': return `sent ${job.data.order}`;
      case 'void': await job.log('voided'); return 'void';
    }
  }
  @OnWorkerEvent('failed')
  failed(job: Job, error: Error) { if (job.attemptsMade >= 3) this.alarms.raise(error.message); }
}
